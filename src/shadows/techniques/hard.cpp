#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

Declaration declareHard(const TechniqueSettings& /*settings*/) {
    return {.source = "hard.h", .blendsCascades = true};
}

}  // namespace

Technique hard() {
    return {.name = "hard",
            .label = "Hard",
            .summary = "One texel and one comparison (Williams, 1978).",
            .ignores = {"bias-cone", "receiver-plane"},
            .declare = declareHard};
}

Technique reference() {
    return {.name = "reference",
            .label = "Reference",
            .summary = "The truth: shadow rays traced on the CPU with Embree, with no shadow map.",
            .reads = {"rays"},
            .tracedOnCpu = true,
            .readsMap = false,
            .declare = declareHard};
}

}  // namespace penumbra::techniques
