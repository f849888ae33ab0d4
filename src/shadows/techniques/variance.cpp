#include "shadows/atlas_filter.h"
#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

void drawVariance(ShadowPasses& shadow, bool exponential) {
    const Settings& settings = shadow.settings();
    const bool withMips = exponential && settings.technique.mipHardening;
    const glm::ivec2 size = shadow.mapOver(2);
    const gl::Texture& moments = shadow.passes().target("moments", size, exponential ? GL_RGBA32F : GL_RG32F,
                                                        withMips ? gl::fullMipCount(size) : 1);
    shadow.run({.name = "moments",
                .shader = "shadows/moments.frag",
                .defines = {{"EXPONENTIAL", gl::flag(exponential)}}},
               {.colors = {&moments}});

    const float radius =
        static_cast<float>(settings.technique.assumedDistance) * shadow.layout().space.widestPenumbra();
    if (withMips) {
        const auto timed = shadow.passes().scope("moment mips", gl::PassKind::Shadow);
        glGenerateTextureMipmap(moments.name());
    } else {
        filterAtlas(shadow, "moment blur", moments, AtlasFilter::Blur, radius);
    }
    shadow.shade(
        {.name = "shadow mask",
         .shader = exponential ? "shadows/evsm.frag" : "shadows/vsm.frag",
         .inputs = {{"blurredMoments", &moments, withMips ? gl::Filter::Trilinear : gl::Filter::Linear}},
         .uniforms = {{"blurRadius", radius}}});
}

}  // namespace

Technique vsm() {
    return {.name = "vsm",
            .label = "Variance",
            .summary =
                "Blurs depth and its square once, then takes one tap a pixel (Donnelly and Lauritzen, 2006).",
            .reads = {"assumed-distance", "bleed-reduction"},
            .ignores = {"bias-cone", "receiver-plane"},
            .draw = [](ShadowPasses& shadow) { drawVariance(shadow, false); }};
}

Technique evsm() {
    return {.name = "evsm",
            .label = "Exp. variance",
            .summary =
                "Variance shadow maps of exponentially warped depth, which bleed far less (Lauritzen, 2008).",
            .reads = {"assumed-distance", "bleed-reduction", "mip-hardening"},
            .ignores = {"bias-cone", "receiver-plane"},
            .draw = [](ShadowPasses& shadow) { drawVariance(shadow, true); }};
}

}  // namespace penumbra::techniques
