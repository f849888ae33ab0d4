#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

Declaration declareMarched(const TechniqueSettings& settings) {
    return {.source = "marched.h",
            .needs = {.mayShareAtlas = true},
            .defines = {{"MARCH_STEPS", std::to_string(settings.marchSteps)}}};
}

}  // namespace

Technique marched() {
    return {.name = "marched",
            .label = "Marched rays",
            .summary =
                "Marches rays toward points of the light through the map, as Unreal's virtual shadow maps "
                "and Blender's EEVEE do.",
            .reads = {"search-taps", "filter-taps", "march-steps", "pattern", "rotation", "share-atlas"},
            .followsLight = true,
            .declare = declareMarched};
}

}  // namespace penumbra::techniques
