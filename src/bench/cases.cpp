#include "bench/cases.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "bench/preset_library.h"
#include "shadows/passes_json.h"
#include "shadows/technique_list.h"

namespace penumbra {
namespace {

constexpr std::string_view customTechnique = "custom";

// A comma starts a new item only before a word that could be a key, so "sun-dir=1,2,0" and "a,b.glsl" hold.
std::vector<std::string> caseItems(std::string_view text) {
    std::vector<std::string> items;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(',', start), text.size());
        const std::string_view piece = text.substr(start, end - start);
        const std::string_view key = trimmed(piece.substr(0, piece.find('=')));
        const bool isWord =
            key.find_first_of("./") == std::string_view::npos && key.find_first_of("+-0123456789") != 0;
        if (items.empty() || isWord || items.back().find('=') == std::string::npos) {
            items.emplace_back(trimmed(piece));
        } else {
            items.back().append(",").append(piece);
        }
        start = end + 1;
    }
    return items;
}

// As opposed to key=value. The path of a preset may hold an equals sign too.
bool namesSubject(std::string_view item) {
    const std::size_t equals = item.find('=');
    const std::string_view key = trimmed(item.substr(0, equals));
    return equals == std::string_view::npos ||
           (lowerCase(item).ends_with(".json") && key != "preset" && key != "shader" && key != "lights");
}

void addCasePreset(CaseRecipe& recipe, const Preset& preset) {
    recipe.description = preset.description;
    recipe.rival = preset.rival;
    recipe.presetFiles.push_back(preset.file);
    recipe.fromPresets.insert(recipe.fromPresets.end(), preset.values.begin(), preset.values.end());
    recipe.warnings.insert(recipe.warnings.end(), preset.warnings.begin(), preset.warnings.end());
}

void addCaseSubject(CaseRecipe& recipe, const std::string& name, std::string_view place) {
    if (findTechnique(name) != nullptr) {
        recipe.own.push_back({findSetting("technique"), name});
        return;
    }
    if (findPreset(name) || lowerCase(name).ends_with(".json")) {
        addCasePreset(recipe, loadNamedPreset(name));
        return;
    }
    std::vector<std::string_view> names = techniqueNames();
    const std::vector<PresetFile> presets = listPresets();
    for (const PresetFile& preset : presets) {
        names.push_back(preset.name);
    }
    throw UsageError(fmt::format("{}: \"{}\" is no technique or preset.{} Use one of {}", place, name,
                                 suggestion(name, names), fmt::join(names, ", ")));
}

void addCaseSetting(CaseRecipe& recipe, std::string_view item, std::string_view place) {
    const std::size_t equals = item.find('=');
    const bool bare = equals == std::string_view::npos;
    const std::string_view key = trimmed(item.substr(0, equals));
    const std::string_view value = bare ? "on" : trimmed(item.substr(equals + 1));
    if (key == "preset" && !bare) {
        addCasePreset(recipe, loadNamedPreset(value));
        return;
    }
    const Setting* setting = findSetting(key);
    if (setting == nullptr && findTechnique(key) != nullptr) {
        throw UsageError(
            fmt::format("{}: put spaces between cases, and commas only before a case's settings", place));
    }
    if (setting == nullptr) {
        throw UsageError(fmt::format(
            "{}: \"{}\" is no setting.{} A case is TECHNIQUE,key=value,...; --help lists the keys", place,
            key, suggestion(key, settingKeys())));
    }
    if (bare && setting->kind != SettingKind::Switch) {
        throw UsageError(fmt::format("{}: write {}=VALUE, with {}", place, key, describeValues(*setting)));
    }
    recipe.own.push_back(parseAssignment(*setting, value, fmt::format("{}: {}", place, key)));
}

bool isPartOfTheTest(const Assignment& assignment) {
    return assignment.setting->group < SettingGroup::Technique ||
           assignment.setting->group == SettingGroup::Map || assignment.setting->key == "face-normals";
}

}  // namespace

Case CaseRecipe::over(const Settings& shared, const Assignments& flags) const {
    Case made{name, shared, description, rival};
    Assignments test;
    std::ranges::copy_if(flags, std::back_inserter(test), isPartOfTheTest);
    assign(made.settings, fromPresets);
    assign(made.settings, test);
    assign(made.settings, own);
    const Technique* technique = findTechnique(made.settings.technique.name);
    if (made.description.empty() && technique != nullptr) {
        made.description = technique->summary;
    }
    return made;
}

Assignment parseAssignment(const Setting& setting, std::string_view text, std::string_view place) {
    if (setting.key == "technique" && findTechnique(text) == nullptr) {
        const std::vector<std::string_view> names = techniqueNames();
        throw UsageError(fmt::format("{}: expected one of {}, not \"{}\".{}", place, fmt::join(names, ", "),
                                     text, suggestion(text, names)));
    }
    try {
        return {&setting, parseValue(setting, text)};
    } catch (const UsageError& error) {
        throw UsageError(fmt::format("{}: {}", place, error.what()));
    }
}

Assignments settingsOfExport(const Assignments& given) {
    Settings settings;
    assign(settings, given);
    if (!runsExport(settings)) {
        return {};
    }
    const std::filesystem::path file = passesFileOf(settings.technique.shader);
    std::error_code unreadable;
    if (!std::filesystem::exists(file, unreadable)) {
        throw Error(
            fmt::format("{} has no {}, so it is no export. --shader takes a GLSL file, or a folder that "
                        "penumbra export wrote",
                        utf8FromPath(file.parent_path()), passesFileName));
    }
    ExportedPasses exported = parsePasses(readText(file, std::size_t{1} << 20), file);
    // The sun is the default anyway, and naming a light would stop a scene's own views from being guessed.
    if (exported.list.light != LightKind::Sun && !exported.list.ofListedLamp) {
        const Setting* light = findSetting("light");
        exported.settings.push_back({light, light->get({.light = {.kind = exported.list.light}})});
    }
    return exported.settings;
}

void chooseShaderTechnique(Assignments& assignments) {
    Settings given;
    assign(given, assignments);
    if (!given.technique.shader.empty() && !assigns(assignments, "technique")) {
        const Assignment custom{findSetting("technique"), std::string(customTechnique)};
        assignments.push_back(custom);
    }
}

CaseRecipe parseCase(std::string_view text) {
    CaseRecipe recipe{.name = std::string(text)};
    const std::string place = fmt::format("--case {}", text);
    const std::vector<std::string> items = caseItems(text);
    for (const std::string& item : items) {
        if (&item == &items.front() && namesSubject(item)) {
            addCaseSubject(recipe, item, place);
        } else {
            addCaseSetting(recipe, item, place);
        }
    }
    chooseShaderTechnique(recipe.own);
    std::ranges::copy(settingsOfExport(recipe.own), std::back_inserter(recipe.fromPresets));
    return recipe;
}

std::vector<Case> allCases(const Settings& shared, const Assignments& flags) {
    std::vector<Case> cases;
    for (const Technique& technique : allTechniques()) {
        if (!technique.tracedOnCpu && (!technique.fromUser || !shared.technique.shader.empty())) {
            cases.push_back(parseCase(technique.name).over(shared, flags));
        }
    }
    for (const PresetFile& listed : listPresets()) {
        CaseRecipe recipe{.name = listed.name};
        if (listed.builtIn) {
            addCasePreset(recipe, loadPreset(listed.file));
        }
        if (recipe.rival) {
            cases.push_back(recipe.over(shared, flags));
        }
    }
    std::erase_if(cases, [](const Case& each) { return !whyNotListed(each.settings).empty(); });
    return cases;
}

}  // namespace penumbra
