#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {

Technique optimizedPcf() {
    return {
        .name = "optimized-pcf",
        .label = "Optimized PCF",
        .summary = "A noise-free Gaussian filter in few comparison taps (Castaño, for The Witness, 2013).",
        .reads = {"pcf-size", "pcf-method"},
        .ignores = {"bias-cone", "receiver-plane"},
        .draw = [](ShadowPasses& shadow) {
            shadow.shade({.name = "shadow mask", .shader = "shadows/optimized_pcf.frag"});
        }};
}

}  // namespace penumbra::techniques
