#include "shadows/cell_passes.h"
#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {

Technique layered() {
    return {
        .name = "layered",
        .label = "Layered",
        .summary =
            "Four depth layers share their light samples, so a near blocker under a far one keeps its edge.",
        .reads = {"search-taps", "filter-taps", "share-atlas"},
        .ignores = {"map-format"},
        .followsLight = true,
        .layeredMap = true,
        .mapSixteenths = {13, 9, 10, 10},
        .draw = [](ShadowPasses& shadow) { drawByCells(shadow, "passes/layered.glsl"); }};
}

}  // namespace penumbra::techniques
