#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

Declaration declareGradient(const TechniqueSettings& settings) {
    return {.source = "gradient.h",
            .needs = {.keepsGround = true},
            .defines = {{"LINEAR_DEPTH", gl::flag(settings.linearDepth)},
                        {"REGRESSION_GRADIENT", gl::flag(settings.regressionGradient)},
                        {"GRADIENT_BIAS", gl::flag(settings.gradientBias)},
                        {"FOLLOW_GRADIENT", gl::flag(settings.followGradient)},
                        {"FUZZY_COMPARE", gl::flag(settings.fuzzyCompare)}},
            .blendsCascades = true};
}

}  // namespace

Technique gradient() {
    return {
        .name = "gradient",
        .label = "Gradient",
        .summary = "Bias, comparison and kernel all follow the map's own slope (Schüler, 2006).",
        .reads = {"gradient-bias", "fuzzy-compare", "linear-depth", "follow-gradient", "regression-gradient"},
        .ignores = {"bias-slope", "bias-cone", "receiver-plane"},
        .declare = declareGradient};
}

}  // namespace penumbra::techniques
