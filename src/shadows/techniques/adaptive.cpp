#include "shadows/techniques/common_passes.h"
#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

Declaration declareAdaptive(const TechniqueSettings& settings) {
    Declaration declared{.source = "adaptive.h",
                         .needs = {.mayShareAtlas = true},
                         .defines = {{"MARCH_CELLS", gl::flag(settings.marchCells)}}};
    addCellPasses(declared);
    return declared;
}

}  // namespace

Technique adaptive() {
    return {.name = "adaptive",
            .label = "Adaptive",
            .summary =
                "PCSS once for each 4x4 pixels, and per pixel only on silhouettes and in narrow penumbrae.",
            .reads = {"search-taps", "filter-taps", "march-cells", "tile-list", "share-atlas"},
            .followsLight = true,
            .declare = declareAdaptive};
}

}  // namespace penumbra::techniques
