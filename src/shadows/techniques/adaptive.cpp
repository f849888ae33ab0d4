#include "shadows/techniques/common_passes.h"
#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

Declaration declareAdaptive(const TechniqueSettings& /*settings*/) {
    Declaration declared{.source = "adaptive.h", .needs = {.mayShareAtlas = true}};
    addCellPasses(declared);
    return declared;
}

}  // namespace

Technique adaptive() {
    return {.name = "adaptive",
            .label = "Adaptive",
            .summary =
                "Each band of blocker distance has its own radius, and a wide penumbra is filtered once for "
                "each 4x4 pixels.",
            .reads = {"search-taps", "filter-taps", "tile-list", "share-atlas"},
            .followsLight = true,
            .declare = declareAdaptive};
}

}  // namespace penumbra::techniques
