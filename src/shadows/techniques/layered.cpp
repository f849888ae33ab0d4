#include "shadows/techniques/common_passes.h"
#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

Declaration declareLayered(const TechniqueSettings& /*settings*/) {
    Declaration declared{.source = "layered.h", .needs = {.mayShareAtlas = true, .layered = true}};
    addCellPasses(declared);
    return declared;
}

}  // namespace

Technique layered() {
    return {.name = "layered",
            .label = "Layered",
            .summary =
                "Adaptive on a map of four depth layers, so a near blocker under a far one keeps its shadow.",
            .reads = {"search-taps", "filter-taps", "tile-list", "share-atlas"},
            .ignores = {"map-format"},
            .followsLight = true,
            .declare = declareLayered};
}

}  // namespace penumbra::techniques
