#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {

Technique marched() {
    return {.name = "marched",
            .label = "Marched rays",
            .summary =
                "Marches rays toward points of the light through the map, as Unreal's virtual shadow maps "
                "and Blender's EEVEE do.",
            .reads = {"search-taps", "filter-taps", "march-steps", "pattern", "rotation", "share-atlas"},
            .followsLight = true,
            .draw = [](ShadowPasses& shadow) {
                shadow.shade({.shader = "passes/marched.glsl",
                              .defines = {{"MARCH_STEPS", std::to_string(shadow.settings().marchSteps)}}});
            }};
}

}  // namespace penumbra::techniques
