#include "shadows/atlas_filter.h"
#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

void drawVariance(ShadowPasses& shadow, bool exponential) {
    const bool withMips = exponential && shadow.settings().mipHardening;
    const gl::Defines defines{{"EXPONENTIAL", gl::flag(exponential)}, {"MIP_HARDENING", gl::flag(withMips)}};
    const glm::ivec2 size = shadow.mapOver(2);
    const gl::Texture& moments = shadow.passes().target("moments", size, exponential ? GL_RGBA32F : GL_RG32F,
                                                        withMips ? gl::fullMipCount(size) : 1);
    shadow.run({.name = "moments", .shader = "passes/variance_moments.frag", .defines = defines},
               {.colors = {&moments}});
    if (withMips) {
        const auto timed = shadow.passes().scope("moment mips", gl::PassKind::Shadow);
        glGenerateTextureMipmap(moments.name());
        if (gl::ReadCounter* counter = shadow.passes().counter()) {
            counter->addMapReads(size.x * size.y / 3.0);  // one bilinear read for each texel of the mips
        }
    } else {
        filterAtlas(shadow, "moment blur", moments, AtlasFilter::Blur, shadow.assumedRadius());
    }
    shadow.shade({.shader = "passes/variance.glsl",
                  .inputs = {{"momentMap", &moments, withMips ? gl::Filter::Trilinear : gl::Filter::Linear}},
                  .uniforms = {{"blurRadius", shadow.assumedRadius()},
                               {"bleedReduction", static_cast<float>(shadow.settings().bleedReduction)}},
                  .defines = defines});
}

}  // namespace

Technique vsm() {
    return {.name = "vsm",
            .label = "Variance",
            .summary =
                "Blurs depth and its square once, then takes one tap a pixel (Donnelly and Lauritzen, 2006).",
            .reads = {"assumed-distance", "bleed-reduction"},
            .ignores = {"bias-cone", "receiver-plane"},
            .readsReceivers = true,
            .roundOnly = true,
            .blendsCascades = true,
            .draw = [](ShadowPasses& shadow) { drawVariance(shadow, false); }};
}

Technique evsm() {
    return {.name = "evsm",
            .label = "Exp. variance",
            .summary =
                "Variance shadow maps of exponentially warped depth, which bleed far less (Lauritzen, 2008).",
            .reads = {"assumed-distance", "bleed-reduction", "mip-hardening"},
            .ignores = {"bias-cone", "receiver-plane"},
            .readsReceivers = true,
            .roundOnly = true,
            .blendsCascades = true,
            .draw = [](ShadowPasses& shadow) { drawVariance(shadow, true); }};
}

}  // namespace penumbra::techniques
