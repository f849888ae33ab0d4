#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {

Technique pcss() {
    return {.name = "pcss",
            .label = "PCSS",
            .summary = "Contact hardening, from a blocker search at every pixel (Fernando, 2005).",
            .reads = {"search-taps", "filter-taps", "pattern", "rotation", "far-tap-mips", "penumbra-curve",
                      "search-shape", "cone-compare"},
            .draw = [](ShadowPasses& shadow) {
                shadow.shade({.name = "shadow mask", .shader = "shadows/pcss.frag"});
            }};
}

}  // namespace penumbra::techniques
