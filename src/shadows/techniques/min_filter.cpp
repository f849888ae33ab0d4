#include "shadows/techniques/common_passes.h"
#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

Declaration declareMinFilter(const TechniqueSettings& /*settings*/) {
    Declaration declared{.source = "min_filter.h",
                         .passes = {{.name = "reduce",
                                     .label = "min reduce",
                                     .function = "reducePass",
                                     .size = {.divisor = {8, 8}, .ofMap = true},
                                     .outputs = {{"nearest", TargetFormat::R32f}},
                                     .looks = "It is a small, blocky copy of the map."}}};
    addSeparableFilter(declared,
                       {"min", "min filter", "minimumPass", "filteredMap", "The casters are widened"});
    addSeparableFilter(declared, {"blur", "min blur", "blurPass", "filteredMap", "The casters are blurred"});
    return declared;
}

}  // namespace

Technique minFilter() {
    return {
        .name = "min-filter",
        .label = "Min filter",
        .summary =
            "The nearest depth around each texel, blurred, stands in for the blocker search (Sterna, 2018).",
        .reads = {"filter-taps", "pattern", "rotation", "far-tap-mips", "penumbra-curve"},
        .followsLight = true,
        .filtersMap = true,
        .declare = declareMinFilter};
}

}  // namespace penumbra::techniques
