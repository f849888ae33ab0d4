#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

void drawMoments(ShadowPasses& shadow) {
    constexpr int sumGroup = 32;
    const glm::ivec2 size = shadow.mapOver(2);
    const gl::Texture* sums = nullptr;
    for (const bool rows : {true, false}) {
        const gl::Texture& target =
            shadow.passes().target(rows ? "row sums" : "summed-area table", size, GL_RGBA32UI);
        shadow.dispatch(
            {.name = "summed-area table",
             .shader = "passes/moments_sum.comp",
             .inputs = {{"summedMap", sums}},
             .defines = {{"SUMS_ROWS", gl::flag(rows)},
                         {"SUMS_COLUMNS", gl::flag(!rows)},
                         {"SUM_GROUP", std::to_string(sumGroup)}}},
            {.groups = {((rows ? size.y : size.x) + sumGroup - 1) / sumGroup, 1}, .image = &target});
        sums = &target;
    }
    shadow.shade({.shader = "passes/moments.glsl",
                  .inputs = {{"summedMap", sums}},
                  .defines = {{"SUMS_ROWS", "0"}, {"SUMS_COLUMNS", "0"}}});
}

}  // namespace

Technique moments() {
    return {.name = "moments",
            .label = "Moments",
            .summary =
                "Contact hardening from a summed-area table of four moments, at one cost for any light "
                "(Peters and others, 2016).",
            .ignores = {"bias-cone", "receiver-plane"},
            .followsLight = true,
            .mapSixteenths = {16, 10, 8, 10},
            .roundOnly = true,
            .blendsCascades = true,
            .draw = drawMoments};
}

}  // namespace penumbra::techniques
