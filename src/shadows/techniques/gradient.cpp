#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {

Technique gradient() {
    return {
        .name = "gradient",
        .label = "Gradient",
        .summary = "Bias, comparison and kernel all follow the map's own slope (Schüler, 2006).",
        .reads = {"gradient-bias", "fuzzy-compare", "linear-depth", "follow-gradient", "regression-gradient"},
        .ignores = {"bias-slope", "bias-cone", "receiver-plane"},
        .draw = [](ShadowPasses& shadow) {
            shadow.shade({.name = "shadow mask", .shader = "shadows/gradient.frag"});
        }};
}

}  // namespace penumbra::techniques
