#include "shadows/atlas_filter.h"
#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

constexpr int minFilterBlock = 8;

void drawMinFilter(ShadowPasses& shadow) {
    const float searchRadius = shadow.space().widestPenumbra();
    const gl::Texture& nearest =
        shadow.prepare({.name = "min reduce",
                        .shader = "passes/min_filter_reduce.frag",
                        .defines = {{"BLOCK_TEXELS", std::to_string(minFilterBlock)}}},
                       shadow.mapOver(minFilterBlock), GL_R32F);
    filterAtlas(shadow, "min filter", nearest, AtlasFilter::Minimum, searchRadius);
    filterAtlas(shadow, "min blur", nearest, AtlasFilter::Blur, 0.5F * searchRadius);
    shadow.shade(
        {.shader = "passes/min_filter.glsl", .inputs = {{"nearestDepthMap", &nearest, gl::Filter::Linear}}});
}

}  // namespace

Technique minFilter() {
    return {
        .name = "min-filter",
        .label = "Min filter",
        .summary =
            "The nearest depth around each texel, blurred, stands in for the blocker search (Sterna, 2018).",
        .reads = {"filter-taps", "pattern", "rotation", "far-tap-mips", "penumbra-curve"},
        .followsLight = true,
        .draw = drawMinFilter};
}

}  // namespace penumbra::techniques
