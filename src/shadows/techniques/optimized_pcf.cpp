#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

Declaration declareOptimizedPcf(const TechniqueSettings& settings) {
    const int halfSize = 1 + static_cast<int>(settings.pcfSize);
    return {.source = "optimized_pcf.h",
            .defines = {{"PCF_SIZE", std::to_string(2 * halfSize + 1)},
                        {"PCF_PLAIN", gl::flag(settings.pcfMethod == PcfMethod::Plain)},
                        {"PCF_GATHER", gl::flag(settings.pcfMethod == PcfMethod::Gather)}},
            .blendsCascades = true,
            .kernelTexels = 1 + halfSize};
}

}  // namespace

Technique optimizedPcf() {
    return {
        .name = "optimized-pcf",
        .label = "Optimized PCF",
        .summary = "A noise-free Gaussian filter in few comparison taps (Castaño, for The Witness, 2013).",
        .reads = {"pcf-size", "pcf-method"},
        .ignores = {"bias-cone", "receiver-plane"},
        .declare = declareOptimizedPcf};
}

}  // namespace penumbra::techniques
