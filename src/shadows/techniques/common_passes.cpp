#include "shadows/techniques/common_passes.h"

#include <fmt/format.h>

namespace penumbra::techniques {

ShadowPass classifyingPass() {
    return {.name = "classify",
            .label = "cell classes",
            .function = "classifyPass",
            .size = cellGrid,
            .outputs = {{"classes", TargetFormat::Rgba32f}},
            .looks =
                "Red holds bits, so read it as a number. Bit 0 is set in the shadow of the light's centre, "
                "bit 1 outside it, and bit 2 on flat surfaces."};
}

void addCellPasses(Declaration& declared) {
    declared.passes = {
        classifyingPass(),
        {.name = "search",
         .label = "cell search",
         .function = "searchPass",
         .size = cellGrid,
         .inputs = {{"cellClasses", "classes"}},
         .outputs = {{"searchedStates", TargetFormat::R8}, {"searchedTallies", TargetFormat::Rgba32ui}},
         .looks = "The tallies are 0 except in and around the shadows."},
        {.name = "pool",
         .label = "cell pool",
         .function = "poolPass",
         .size = cellGrid,
         .inputs = {{"cellClasses", "classes"},
                    {"cellStates", "searchedStates"},
                    {"cellTallies", "searchedTallies"}},
         .outputs = {{"pooledStates", TargetFormat::Rg8}, {"pooledBands", TargetFormat::Rgba32ui}},
         .looks = "The states' green is the rate, in 255ths: over 1 in narrow penumbrae and on lit creases."},
        {.name = "sample",
         .label = "cell sample",
         .function = "samplePass",
         .size = cellGrid,
         .inputs = {{"cellStates", "pooledStates"}, {"cellBands", "pooledBands"}},
         .outputs = {{"sampledStates", TargetFormat::Rg8}},
         .looks = "Red is a small mask whose shadows are too large, and whose wide penumbrae are grey. Lit "
                  "creases and outlines may be black too."}};
    declared.maskInputs = {{"cellStates", "sampledStates", true}, {"cellBands", "pooledBands"}};
    declared.classifies = true;
    declared.marginPixels = 2 * cellGrid.divisor.x;  // one cell for pooling, and one for interpolating
}

void addSeparableFilter(Declaration& declared, const SeparableFilter& filter) {
    for (const char axis : {'x', 'y'}) {
        const ShadowPass& last = declared.passes.back();
        const std::string name = fmt::format("{}_{}", filter.name, axis);
        ShadowPass pass{.name = name,
                        .label = filter.label,
                        .function = filter.function,
                        .arguments = (axis == 'x' ? "ivec2(1, 0)" : "ivec2(0, 1)") + filter.arguments,
                        .size = last.size,
                        .inputs = {{filter.texture, last.outputs.front().target}},
                        .outputs = {{name, last.outputs.front().format}},
                        .looks = fmt::format("{} along {}.", filter.looks, axis)};
        pass.inputs.insert(pass.inputs.end(), filter.otherInputs.begin(), filter.otherInputs.end());
        declared.passes.push_back(std::move(pass));
        declared.maskInputs = {{filter.texture, name, true}};
    }
}

void assumeBlockerDistance(Declaration& declared, const TechniqueSettings& settings) {
    declared.needs.kernelFraction = static_cast<float>(settings.assumedDistance);
    declared.tunables.push_back(
        {"assumedDistance", settings.assumedDistance,
         "Every blocker is taken to be this fraction of the farthest distance away."});
}

}  // namespace penumbra::techniques
