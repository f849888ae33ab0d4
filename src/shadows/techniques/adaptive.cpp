#include "shadows/cell_passes.h"
#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {

Technique adaptive() {
    return {.name = "adaptive",
            .label = "Adaptive",
            .summary =
                "PCSS once for each 4x4 pixels, and per pixel only on silhouettes and in narrow penumbrae.",
            .reads = {"search-taps", "filter-taps", "march-cells", "share-atlas"},
            .followsLight = true,
            .mapSixteenths = {13, 7, 8, 10},
            .draw = [](ShadowPasses& shadow) { drawByCells(shadow, "passes/adaptive.glsl"); }};
}

}  // namespace penumbra::techniques
