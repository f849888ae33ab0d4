#include "shadows/techniques/common_passes.h"

#include <fmt/format.h>

namespace penumbra::techniques {

void addCellPasses(Declaration& declared) {
    constexpr PassSize cells{.divisor = {4, 4}};
    const TargetFormat radii = declared.needs.layered ? TargetFormat::Rgba16f : TargetFormat::Rg16f;
    declared.passes = {
        {.name = "classify",
         .label = "cell classes",
         .function = "classifyPass",
         .size = cells,
         .outputs = {{"classes", TargetFormat::Rgba32f}},
         .looks = "Red holds bits, so read it as a number. Bit 0 is set in the shadow of the light's centre, "
                  "bit 1 "
                  "outside it, and both along its edge."},
        {.name = "search",
         .label = "cell search",
         .function = "searchPass",
         .size = cells,
         .inputs = {{"cellClasses", "classes"}},
         .outputs = {{"searchedStates", TargetFormat::Rg8}, {"searchedRadii", radii}},
         .looks = "The radii are dim, grainy bands along the shadows' edges, and 0 elsewhere."},
        {.name = "sample",
         .label = "cell sample",
         .function = "samplePass",
         .size = cells,
         .inputs = {{"cellClasses", "classes"},
                    {"cellStates", "searchedStates"},
                    {"cellRadii", "searchedRadii"}},
         .outputs = {{"sampledStates", TargetFormat::Rg8}, {"sampledRadii", radii}},
         .looks =
             "The states' red is a small mask whose shadows are too large. Wide penumbrae are grey, with a "
             "3x3 pattern. The radii are smooth."},
        {.name = "resolve",
         .label = "cell resolve",
         .function = "resolvePass",
         .size = cells,
         .inputs = {{"cellStates", "sampledStates"}},
         .outputs = {{"resolvedStates", TargetFormat::Rg8}},
         .looks = "Red has lost the pattern. Green lights up in narrow penumbrae, and on silhouettes near a "
                  "shadow."}};
    declared.maskInputs = {{"cellStates", "resolvedStates", true}, {"cellRadii", "sampledRadii", true}};
    declared.classifies = true;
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
