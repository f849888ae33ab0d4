#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

Declaration declarePcss(const TechniqueSettings& settings) {
    return {.source = "pcss.h",
            .needs = {.mayShareAtlas = true},
            .defines = {{"CONE_COMPARE", gl::flag(settings.coneCompare)},
                        {"SCALE_TAPS", gl::flag(settings.scaleTaps)}}};
}

}  // namespace

Technique pcss() {
    return {.name = "pcss",
            .label = "PCSS",
            .summary = "Contact hardening, from a blocker search at every pixel (Fernando, 2005).",
            .reads = {"search-taps", "filter-taps", "pattern", "rotation", "far-tap-mips", "penumbra-curve",
                      "search-shape", "cone-compare", "scale-taps", "share-atlas"},
            .followsLight = true,
            .declare = declarePcss};
}

}  // namespace penumbra::techniques
