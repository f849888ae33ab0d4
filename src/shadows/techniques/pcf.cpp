#include "shadows/techniques/common_passes.h"
#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

Declaration declarePcf(const TechniqueSettings& settings) {
    Declaration declared{.source = "pcf.h"};
    assumeBlockerDistance(declared, settings);
    return declared;
}

}  // namespace

Technique pcf() {
    return {
        .name = "pcf",
        .label = "PCF",
        .summary =
            "Soft shadows of one width: a rotated disc of comparison taps (Reeves, Salesin and Cook, 1987).",
        .reads = {"filter-taps", "pattern", "rotation", "far-tap-mips", "assumed-distance"},
        .declare = declarePcf};
}

}  // namespace penumbra::techniques
