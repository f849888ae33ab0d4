#include "export/export.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "base/files.h"
#include "base/platform.h"
#include "export/export_shaders.h"
#include "settings/setting_text.h"
#include "shadows/technique_list.h"

namespace penumbra {
namespace exporting {
namespace {

using OrderedJson = nlohmann::ordered_json;

std::string readOwnFile(const std::filesystem::path& file) {
    return readText(file, std::size_t{1} << 20);
}

// Each of the technique's settings that is not at its default, as a flag; or only those that an export lacks.
std::vector<std::string> changedFlags(const Settings& settings, bool onlyLeftOut) {
    constexpr std::array hostFeatures{"checkerboard",   "refine",           "far-tap-mips",
                                      "penumbra-curve", "small-search-map", "terminator-dither",
                                      "light"};
    std::vector<std::string> flags;
    for (const Setting& setting : allSettings()) {
        const bool leftOut =
            std::ranges::count(hostFeatures, setting.key) > 0 ||
            (setting.key == "rotation" && settings.technique.rotation > Rotation::Gradient) ||
            (setting.key == "mask-resolution" &&
             settings.technique.maskResolution == MaskResolution::Interleaved);
        const bool ofTechnique = setting.group >= SettingGroup::Technique &&
                                 setting.group != SettingGroup::Map && setting.key != "technique";
        if ((onlyLeftOut ? leftOut : ofTechnique) && settingApplies(setting, settings) &&
            setting.get(settings) != setting.get(Settings())) {
            flags.push_back(fmt::format("--{} {}", setting.key, formatValue(setting.get(settings))));
        }
    }
    return flags;
}

std::ptrdiff_t bindingOf(const PassInput& input, const Recipe& recipe) {
    const std::vector<std::string> textures = passTextures(recipe);
    return firstPassBinding + (std::ranges::find(textures, input.texture) - textures.begin());
}

OrderedJson describePass(const PassRecipe& pass, const Recipe& recipe, ShaderLanguage language) {
    OrderedJson inputs = OrderedJson::array();
    OrderedJson barriers = OrderedJson::array();
    for (const PassInput& input : pass.inputs) {
        inputs.push_back({{"name", input.texture},
                          {"binding", bindingOf(input, recipe)},
                          {"source", input.target},
                          {"sampler", input.sampler}});
        barriers.push_back(
            {{"resource", input.target},
             {"from", recipe.passes.front().eachLine.empty() ? "render target" : "image write"},
             {"to", "shader read"}});
    }
    OrderedJson outputs;
    for (const Target& target : pass.outputs) {
        outputs.push_back({{"name", target.name},
                           {"format", target.format},
                           {"clear", nullptr},
                           {"generateMips", pass.makesMips}});
    }
    OrderedJson described{
        {"name", pass.name},
        {"file", fileOf(pass, language)},
        {"stage", pass.eachLine.empty() ? "fragment" : "compute"},
        {"size", {{"of", pass.overMap ? "map" : "screen"}, {"divisor", pass.divisor}, {"round", "up"}}},
        {"inputs", inputs},
        {"outputs", outputs},
        {"barriers", barriers}};
    if (!pass.eachLine.empty()) {
        described["dispatch"] = {
            {"invocationForEach", pass.eachLine}, {"groupSize", linesPerGroup}, {"outputImageBinding", 7}};
    }
    return described;
}

std::string passesJson(const Recipe& recipe, const Technique& technique, ShaderLanguage language) {
    OrderedJson root{{"version", 1},
                     {"technique", technique.name},
                     {"language", extensionOf(language)},
                     {"host", "host." + extensionOf(language)},
                     {"heightLayers", technique.layeredMap ? 4 : 1}};
    root.update(OrderedJson::parse(R"({
        "constants": {"binding": 0, "type": "PenumbraConstants"},
        "samplers": {"pointClamp": {"hlslRegister": 0, "filter": "nearest", "address": "clamp to edge"},
                     "linearClamp": {"hlslRegister": 1, "filter": "linear", "mipFilter": "linear if the target has mips, or else none", "address": "clamp to edge"},
                     "compareClamp": {"hlslRegister": 2, "filter": "linear", "address": "clamp to edge", "compare": "less or equal, or with MAP_REVERSED_Z greater or equal"}},
        "sharedInputs": [{"name": "cameraDepth", "binding": 1, "source": "camera depth", "sampler": "pointClamp", "clear": "far"},
                         {"name": "faceNormals", "binding": 2, "source": "face normals, if FACE_NORMALS is 1", "sampler": "pointClamp"},
                         {"name": "shadowMap", "binding": 3, "source": "shadow map", "sampler": "pointClamp", "clear": "far"},
                         {"name": "shadowCompare", "binding": 4, "source": "shadow map", "sampler": "compareClamp"}]})"));
    for (const PassRecipe& pass : allPasses(recipe)) {
        root["passes"].push_back(describePass(pass, recipe, language));
    }
    for (const char* drawn : {"camera depth", "shadow map"}) {
        root["passes"][0]["barriers"].push_back(
            {{"resource", drawn}, {"from", "depth target"}, {"to", "shader read"}});
    }
    return root.dump(2) + "\n";
}

std::string passTable(const Recipe& recipe) {
    Lines rows;
    for (const PassRecipe& pass : allPasses(recipe)) {
        Lines inputs;
        for (const PassInput& input : pass.inputs) {
            inputs.push_back(fmt::format("`{}` at {}{}", input.target, bindingOf(input, recipe),
                                         input.sampler == "linearClamp" ? " (linear)" : ""));
        }
        Lines outputs;
        for (const Target& target : pass.outputs) {
            outputs.push_back(
                fmt::format("`{}` {}{}", target.name, target.format,
                            pass.makesMips ? ", and then its mips"
                            : pass.eachLine.empty()
                                ? ""
                                : fmt::format(", as image 7 of a compute pass with one group for each {} {}s",
                                              linesPerGroup, pass.eachLine)));
        }
        rows.push_back(fmt::format("| `{}` | {}{} | {} | {} | {} |", pass.name,
                                   pass.overMap ? "Atlas" : "Screen",
                                   pass.divisor > 1 ? fmt::format(" / {}", pass.divisor) : "",
                                   fmt::join(inputs, ", "), fmt::join(outputs, ", "), pass.looks));
    }
    return fmt::format("{}", fmt::join(rows, "\n"));
}

// scripts/figures.sh measures them.
std::string figuresOf(const std::string& technique) {
    try {
        const nlohmann::json figures = nlohmann::json::parse(readOwnFile(assetDirectory() / "figures.json"));
        const nlohmann::json& own = figures.at("cases").at(technique);
        const nlohmann::json& pcss = figures.at("cases").at("pcss");
        return fmt::format(
            "With its default settings, in one view of Penumbra's atrium at 1920x1080 under a 2° sun, it "
            "took {:.0f} ms and its map {:.0f} ms, on {}, "
            "a software renderer. It made {:.1f} texture reads a pixel, and its RMS error against ray "
            "tracing was {:.3f}. "
            "PCSS took {:.0f} ms and {:.0f} ms, made {:.1f} reads, and had an error of {:.3f}.",
            own.at("shadow_ms").get<double>(), own.at("map_ms").get<double>(),
            figures.at("renderer").get<std::string>(), own.at("reads").get<double>(),
            own.at("rmse").get<double>(), pcss.at("shadow_ms").get<double>(), pcss.at("map_ms").get<double>(),
            pcss.at("reads").get<double>(), pcss.at("rmse").get<double>());
    } catch (const nlohmann::json::exception& error) {
        throw Error(fmt::format("{} is damaged ({}); install Penumbra again",
                                utf8FromPath(assetDirectory() / "figures.json"), error.what()));
    }
}

}  // namespace
}  // namespace exporting

Export makeExport(const Settings& settings, ShaderLanguage language,
                  const std::filesystem::path& shaderFolder) {
    using namespace exporting;
    const Recipe recipe = recipeOf(settings.technique);
    const Technique& technique = *findTechnique(settings.technique.name);
    Export made{exportShaders(recipe, settings.technique, language, shaderFolder),
                changedFlags(settings, true)};
    made.files["penumbra_constants.h"] = readOwnFile(shaderFolder / "export" / "penumbra_constants.h");
    made.files["passes.json"] = passesJson(recipe, technique, language);
    made.files["LICENSE"] = readOwnFile(licenceFile());

    std::vector<std::string> flags = changedFlags(settings, false);
    flags.insert(flags.begin(), fmt::format("--technique {}", technique.name));
    const Values values{{"EXPORT_LAYERED", literal(technique.layeredMap)},
                        {"EXPORT_HLSL", literal(language == ShaderLanguage::Hlsl)},
                        {"EXPORT_TABLE", literal(technique.name == "moments")},
                        {"EXPORT_LEFT_OUT", literal(!made.leftOut.empty())},
                        {"EXPORT_READS_RECEIVERS", literal(technique.readsReceivers)},
                        {"label", std::string(technique.label)},
                        {"name", std::string(technique.name)},
                        {"summary", std::string(technique.summary)},
                        {"extension", extensionOf(language)},
                        {"flags", fmt::format("{}", fmt::join(flags, " "))},
                        {"leftOut", fmt::format("{}", fmt::join(made.leftOut, " "))},
                        {"passes", passTable(recipe)},
                        {"figures", figuresOf(settings.technique.name)}};
    made.files["README.md"] = fillIn(
        joinLines(settleConditions(splitLines(readOwnFile(shaderFolder / "export" / "steps.md.in")), values)),
        values);
    return made;
}

}  // namespace penumbra
