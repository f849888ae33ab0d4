#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {

Technique pcss() {
    return {.name = "pcss",
            .label = "PCSS",
            .summary = "Contact hardening, from a blocker search at every pixel (Fernando, 2005).",
            .reads = {"search-taps", "filter-taps", "pattern", "rotation", "far-tap-mips", "penumbra-curve",
                      "search-shape", "cone-compare", "scale-taps", "share-atlas"},
            .followsLight = true,
            .draw = [](ShadowPasses& shadow) {
                shadow.shade({.shader = "passes/pcss.glsl",
                              .defines = {{"CONE_COMPARE", gl::flag(shadow.settings().coneCompare)},
                                          {"SCALE_TAPS", gl::flag(shadow.settings().scaleTaps)}}});
            }};
}

}  // namespace penumbra::techniques
