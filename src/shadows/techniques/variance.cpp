#include "shadows/techniques/common_passes.h"
#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

Declaration declareVariance(const TechniqueSettings& settings, bool exponential) {
    Declaration declared{
        .source = "variance.h",
        .needs = {.keepsGround = true},
        .defines = {{"EXPONENTIAL", gl::flag(exponential)},
                    {"MIP_HARDENING", gl::flag(settings.mipHardening)}},
        .tunables = {{"bleedReduction", settings.bleedReduction, "Visibility under this becomes 0."}},
        .passes = {{.name = "moments",
                    .label = "moments",
                    .function = "momentsPass",
                    .size = {.divisor = {2, 2}, .ofMap = true},
                    .outputs = {{.target = "moments",
                                 .format = exponential ? TargetFormat::Rgba32f : TargetFormat::Rg32f,
                                 .withMips = settings.mipHardening}},
                    .looks = "Red rises with the map's depth."}},
        .maskInputs = {{"filteredMap", "moments", true}},
        .blendsCascades = true};
    assumeBlockerDistance(declared, settings);
    if (!settings.mipHardening) {
        addSeparableFilter(declared,
                           {"blur", "moment blur", "blurPass", "filteredMap", "The casters are blurred"});
    }
    return declared;
}

Declaration declareVsm(const TechniqueSettings& settings) {
    return declareVariance(settings, false);
}

Declaration declareEvsm(const TechniqueSettings& settings) {
    return declareVariance(settings, true);
}

}  // namespace

Technique vsm() {
    return {.name = "vsm",
            .label = "Variance",
            .summary =
                "Blurs depth and its square once, then takes one tap a pixel (Donnelly and Lauritzen, 2006).",
            .reads = {"assumed-distance", "bleed-reduction"},
            .ignores = {"bias-cone", "receiver-plane"},
            .roundOnly = true,
            .filtersMap = true,
            .declare = declareVsm};
}

Technique evsm() {
    return {.name = "evsm",
            .label = "Exp. variance",
            .summary =
                "Variance shadow maps of exponentially warped depth, which bleed far less (Lauritzen, 2008).",
            .reads = {"assumed-distance", "bleed-reduction", "mip-hardening"},
            .ignores = {"bias-cone", "receiver-plane"},
            .roundOnly = true,
            .filtersMap = true,
            .declare = declareEvsm};
}

}  // namespace penumbra::techniques
