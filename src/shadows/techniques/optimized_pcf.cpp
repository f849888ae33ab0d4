#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

int kernelRadius(const TechniqueSettings& settings) {
    return 1 + static_cast<int>(settings.pcfSize);
}

}  // namespace

Technique optimizedPcf() {
    return {
        .name = "optimized-pcf",
        .label = "Optimized PCF",
        .summary = "A noise-free Gaussian filter in few comparison taps (Castaño, for The Witness, 2013).",
        .reads = {"pcf-size", "pcf-method"},
        .ignores = {"bias-cone", "receiver-plane"},
        .blendsCascades = true,
        .kernelTexels = kernelRadius,
        .draw = [](ShadowPasses& shadow) {
            const TechniqueSettings& settings = shadow.settings();
            shadow.shade({.shader = "passes/optimized_pcf.glsl",
                          .defines = {{"PCF_SIZE", std::to_string(2 * kernelRadius(settings) + 1)},
                                      {"PCF_PLAIN", gl::flag(settings.pcfMethod == PcfMethod::Plain)},
                                      {"PCF_GATHER", gl::flag(settings.pcfMethod == PcfMethod::Gather)}}});
        }};
}

}  // namespace penumbra::techniques
