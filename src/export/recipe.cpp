#include "export/recipe.h"

#include <fmt/format.h>

#include "base/error.h"

namespace penumbra::exporting {
namespace {

Values sharedParameters(const TechniqueSettings& settings) {
    return {{"spread", "frame.spread"},
            {"maxRadius", "frame.maxRadius"},
            {"searchTaps", literal(settings.searchTaps)},
            {"filterTaps", literal(settings.filterTaps)},
            {"coneSearch", literal(settings.searchShape == SearchShape::Cone)}};
}

std::string assumedRadius(const TechniqueSettings& settings) {
    return literal(settings.assumedDistance) + " * frame.maxRadius";
}

Recipe pcssRecipe(const TechniqueSettings& settings) {
    return {.sources = {"pcss.h"},
            .parameterType = "PcssParameters",
            .parameters = {{"extraCrowding", "0.0"},
                           {"earlyOut", literal(settings.earlyOut)},
                           {"scaleTaps", literal(settings.scaleTaps)},
                           {"coneCompare", literal(settings.coneCompare)}},
            .visibility = "pcssVisibility(parameters, receiver, radius)",
            .setsRadius = true};
}

Recipe maskRecipe(const TechniqueSettings& settings) {
    const int cell = settings.maskResolution == MaskResolution::Quarter ? 4 : 2;
    Recipe recipe{
        .sources = {"penumbra_mask.h"},
        .parameterType = "MaskParameters",
        .parameters = {{"cellPixels", literal(cell)},
                       {"kernelScale", literal(settings.kernelScale)},
                       {"unblockedRadius", settings.unblocked == Unblocked::One ? "1.0" : "0.0"},
                       {"ignoreUnblocked", literal(settings.unblocked == Unblocked::Ignore)},
                       {"classify", literal(settings.earlyOut)},
                       {"depthAwareBlur", literal(settings.depthAwareBlur)},
                       {"blurByDistance", literal(settings.blurByDistance)},
                       {"limitAtContacts", literal(settings.contactTrace)}},
        .passes =
            {{.name = "search",
              .outputs = {{"searched", "RGBA16F", "maskSearch(parameters, texel)"}},
              .looks = "Red is grainy bands along the shadows' edges, and brighter the farther the caster is",
              .divisor = cell}},
        .visibility = "maskVisibility(parameters, receiver, radius)",
        .setsRadius = true,
        .needsFilter = settings.earlyOut ? "maskNeedsFilter(pixel / parameters.cellPixels)" : "",
        .classified = "maskClassifiedVisibility(parameters, pixel)"};
    const auto addFilter = [&](const char* name, bool maximum) {
        for (const bool alongY : {false, true}) {
            const std::string pass = fmt::format("{}_{}", name, alongY ? 'y' : 'x');
            recipe.passes.push_back(
                {.name = pass,
                 .inputs = {{"penumbraMask", recipe.passes.back().outputs.front().name}},
                 .outputs = {{pass, "RGBA16F",
                              fmt::format("maskBlur(parameters, texel, ivec2({:d}, {:d}), {})", !alongY,
                                          alongY, maximum)}},
                 .looks = alongY ? "The red bands are smooth, and cover every penumbra"
                                 : "The red bands are spread sideways",
                 .divisor = cell});
        }
    };
    if (settings.maxFilter) {
        addFilter("max", true);
    }
    if (settings.maskBlur) {
        addFilter("blur", false);
    }
    recipe.maskInputs = {{"penumbraMask", recipe.passes.back().outputs.front().name, "linearClamp"}};
    return recipe;
}

Recipe cellRecipe(const TechniqueSettings& settings) {
    const std::string& name = settings.name;
    const std::string radii = name == "layered" ? "RGBA16F" : "RG16F";
    const std::string filter = name + "Filter(parameters, receiver, radius)";
    Recipe recipe{
        .sources = {"adaptive.h"},
        .parameterType = "AdaptiveParameters",
        .parameters = {{"searchBatch", "tapsPerBatch"}, {"marchCells", literal(settings.marchCells)}},
        .passes = {{.name = "classify",
                    .outputs = {{"classes", "RGBA32F", "adaptiveClassify(parameters, texel)"}},
                    .looks = "Divide red by 100: it is 34 in the light, 33 in hard shadow, and 35 along its "
                             "edge or where a cascade ends. It is over 64 on outlines, the sky, steep or far "
                             "ground and faces that turn from the light"},
                   {.name = "search",
                    .inputs = {{"cellClasses", "classes"}},
                    .outputs = {{"searchedStates", "RG8", "result.state"},
                                {"searchedRadii", radii, "result.radii"}},
                    .looks = "The radii, stored as sqrt(radius / maxRadius), are dim and grainy bands along "
                             "the shadows' edges, and 0 elsewhere",
                    .result = fmt::format("CellResult result = {}Search(parameters, texel);", name)},
                   {.name = "sample",
                    .inputs = {{"cellClasses", "classes"},
                               {"cellStates", "searchedStates"},
                               {"cellRadii", "searchedRadii"}},
                    .outputs = {{"sampledStates", "RG8", "result.state"},
                                {"sampledRadii", radii, "result.radii"}},
                    .looks = "The state's red is a small mask with swollen black shadows. Penumbrae over 9 "
                             "pixels in radius are grey, with a 3x3 pattern. The radii are smooth",
                    .result = fmt::format("CellResult result = {}Sample(parameters, texel);", name)},
                   {.name = "resolve",
                    .inputs = {{"cellStates", "sampledStates"}},
                    .outputs = {{"resolvedStates", "RG8", "resolveCell(texel)"}},
                    .looks = "Red has lost the pattern. Green is 0 where no pixel needs a filter, and 0.3 to "
                             "1 in narrow penumbrae and wherever red was over 64 near a shadow"}},
        .maskInputs = {{"cellStates", "resolvedStates", "linearClamp"},
                       {"cellRadii", "sampledRadii", "linearClamp"}},
        .visibility = settings.earlyOut ? fmt::format("fadeIntoCells(pixel, {})", filter) : filter,
        .setsRadius = true,
        .needsFilter = settings.earlyOut ? "cellNeedsFilter(pixel / cellPixels)" : "",
        .classified = "upsampleCells(pixel)"};
    for (PassRecipe& pass : recipe.passes) {
        pass.divisor = 4;
    }
    if (name == "layered") {
        recipe.sources.emplace_back("layered.h");
    }
    return recipe;
}

// Two passes over the last one's target.
void addSeparableFilter(const char* name, const std::string& radius, bool minimum, Recipe& recipe) {
    for (const bool alongY : {false, true}) {
        PassRecipe pass = recipe.passes.back();
        pass.name = fmt::format("{}_{}", name, alongY ? 'y' : 'x');
        pass.inputs = {{"filteredMap", pass.outputs.front().name}};
        pass.outputs = {
            {pass.name, pass.outputs.front().format,
             fmt::format("filterAlong(texel, vec2({:d}, {:d}), {}, {})", !alongY, alongY, radius, minimum)}};
        pass.looks =
            fmt::format("The casters are {} along {}", minimum ? "widened" : "blurred", alongY ? 'y' : 'x');
        recipe.passes.push_back(pass);
    }
    recipe.maskInputs = {{"filteredMap", recipe.passes.back().name, "linearClamp"}};
}

Recipe minFilterRecipe(const TechniqueSettings& /*settings*/) {
    Recipe recipe{.sources = {"min_filter.h"},
                  .parameterType = "MinFilterParameters",
                  .passes = {{.name = "reduce",
                              .outputs = {{"nearest", "R32F", "nearestInBlock(texel, 8)"}},
                              .looks = "A small, blocky copy of the map",
                              .overMap = true,
                              .divisor = 8}},
                  .visibility = "minFilterVisibility(parameters, receiver, radius)",
                  .setsRadius = true};
    addSeparableFilter("min", "frame.maxRadius", true, recipe);
    addSeparableFilter("blur", "0.5 * frame.maxRadius", false, recipe);
    return recipe;
}

Recipe varianceRecipe(const TechniqueSettings& settings) {
    const bool exponential = settings.name == "evsm";
    const bool mips = exponential && settings.mipHardening;
    Recipe recipe{.sources = {"variance.h"},
                  .parameterType = "VarianceParameters",
                  .parameters = {{"blurRadius", assumedRadius(settings)},
                                 {"bleedReduction", literal(settings.bleedReduction)},
                                 {"exponential", literal(exponential)},
                                 {"mipHardening", literal(mips)}},
                  .passes = {{.name = "moments",
                              .outputs = {{"moments", exponential ? "RGBA32F" : "RG32F",
                                           "depthMoments(parameters, texel)"}},
                              .looks = "Red rises with the map's depth",
                              .overMap = true,
                              .divisor = 2,
                              .makesMips = mips}},
                  .maskInputs = {{"filteredMap", "moments", "linearClamp"}},
                  .visibility = "varianceVisibility(parameters, receiver, radius)",
                  .setsRadius = true};
    if (!mips) {
        addSeparableFilter("blur", "parameters.blurRadius", false, recipe);
    }
    return recipe;
}

Recipe momentsRecipe(const TechniqueSettings& settings) {
    return {.sources = {"moments.h"},
            .parameterType = "MomentsParameters",
            .parameters = {{"earlyOut", literal(settings.earlyOut)}},
            .passes = {{.name = "sum_rows",
                        .outputs = {{"rowSums", "RGBA32UI", "sumRow"}},
                        .looks = "Each channel rises along x",
                        .overMap = true,
                        .divisor = 2,
                        .eachLine = "row"},
                       {.name = "sum_columns",
                        .inputs = {{"summedMap", "rowSums"}},
                        .outputs = {{"table", "RGBA32UI", "sumColumn"}},
                        .looks = "Each channel rises along x and y, and wraps around",
                        .overMap = true,
                        .divisor = 2,
                        .eachLine = "column"}},
            .maskInputs = {{"summedMap", "table"}},
            .visibility = "momentsVisibility(parameters, receiver, radius)",
            .setsRadius = true};
}

Recipe marchedRecipe(const TechniqueSettings& settings) {
    return {.sources = {"marched.h"},
            .parameterType = "MarchedParameters",
            .parameters = {{"rays", literal(settings.filterTaps)},
                           {"steps", literal(settings.marchSteps)},
                           {"earlyOut", literal(settings.earlyOut)}},
            .visibility = "marchedVisibility(parameters, receiver, radius)",
            .setsRadius = true};
}

Recipe hardRecipe(const TechniqueSettings& /*settings*/) {
    return {.sources = {"hard.h"}, .visibility = "hardVisibility(receiver)"};
}

Recipe pcfRecipe(const TechniqueSettings& settings) {
    return {.sources = {"pcf.h"},
            .parameterType = "PcfParameters",
            .parameters = {{"radius", assumedRadius(settings)}},
            .visibility = "pcfVisibility(parameters, receiver)"};
}

Recipe optimizedPcfRecipe(const TechniqueSettings& settings) {
    return {.sources = {"optimized_pcf.h"},
            .parameterType = "OptimizedPcfParameters",
            .parameters = {{"size", literal(3 + 2 * static_cast<int>(settings.pcfSize))},
                           {"plain", literal(settings.pcfMethod == PcfMethod::Plain)},
                           {"gather", literal(settings.pcfMethod == PcfMethod::Gather)}},
            .visibility = "optimizedPcfVisibility(parameters, receiver)"};
}

Recipe gradientRecipe(const TechniqueSettings& settings) {
    return {.sources = {"gradient.h"},
            .parameterType = "GradientParameters",
            .parameters = {{"biasTexels", literal(settings.biasConstant)},
                           {"filteredDepth", literal(settings.linearDepth)},
                           {"regression", literal(settings.regressionGradient)},
                           {"slopeBias", literal(settings.gradientBias)},
                           {"followGradient", literal(settings.followGradient)},
                           {"fuzzyCompare", literal(settings.fuzzyCompare)}},
            .visibility = "gradientVisibility(parameters, receiver)"};
}

}  // namespace

Recipe recipeOf(const TechniqueSettings& settings) {
    const std::map<std::string, Recipe (*)(const TechniqueSettings&)> recipes{
        {"hard", hardRecipe},
        {"pcf", pcfRecipe},
        {"pcss", pcssRecipe},
        {"penumbra-mask", maskRecipe},
        {"min-filter", minFilterRecipe},
        {"adaptive", cellRecipe},
        {"layered", cellRecipe},
        {"optimized-pcf", optimizedPcfRecipe},
        {"gradient", gradientRecipe},
        {"vsm", varianceRecipe},
        {"evsm", varianceRecipe},
        {"moments", momentsRecipe},
        {"marched", marchedRecipe}};
    const auto found = recipes.find(settings.name);
    if (found == recipes.end()) {
        throw UsageError(fmt::format(
            "{} has no shader of Penumbra's to export: choose another --technique, such as adaptive",
            settings.name));
    }
    Recipe recipe = found->second(settings);
    recipe.parameters.merge(sharedParameters(settings));
    return recipe;
}

std::string literal(bool value) {
    return value ? "true" : "false";
}

std::string literal(int value) {
    return std::to_string(value);
}

std::string literal(double value) {
    const std::string text = fmt::format("{}", value);
    return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

}  // namespace penumbra::exporting
