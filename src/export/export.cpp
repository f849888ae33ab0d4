#include "export/export.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "base/platform.h"
#include "export/export_readme.h"
#include "export/export_shaders.h"
#include "export/prefix.h"
#include "shadows/passes_json.h"
#include "shadows/technique_list.h"
#include "shadows/techniques/tint.h"

namespace penumbra {
namespace {

// All that decide its shadows, the map's among them.
Assignments recordedSettings(const Settings& settings) {
    Assignments recorded;
    for (const Setting& setting : allSettings()) {
        const bool ofExport = setting.key != "technique" && setting.key != "shader" &&
                              setting.key != "refine" &&
                              (setting.key != "map-budget" || settings.light.list.isOn());
        if (setting.group >= SettingGroup::Technique && ofExport && techniqueOf(settings).uses(setting.key)) {
            recorded.push_back({&setting, setting.get(settings)});
        }
    }
    // Its noise would flicker without that.
    if (settings.display.taa) {
        recorded.push_back({findSetting("taa"), true});
    }
    return recorded;
}

std::string readCopied(const std::filesystem::path& file) {
    return readText(file, std::size_t{1} << 20);
}

// Under a list, the scene's lights may be of any kind that glTF has.
std::vector<LightKind> kindsToExport(const LightSettings& light) {
    std::vector<LightKind> kinds;
    for (const LightKind kind : {LightKind::Point, LightKind::Spot, LightKind::Rect, LightKind::Sun}) {
        const bool ofScene = light.list.isOfScene() && kind != LightKind::Rect;
        if (ofScene || std::ranges::count(light.list.lights(), kind, &ListedLight::kind) > 0) {
            kinds.push_back(kind);
        }
    }
    if (kinds.empty()) {
        kinds = {light.list.isOn() ? LightKind::Point : light.kind};
    }
    return kinds;
}

// Renames the files, and every mention of one of them.
FileSet withFilePrefix(const FileSet& files, const std::string& prefix) {
    FileSet renamed;
    for (auto [name, text] : files) {
        for (const auto& other : files) {
            for (const char quote : {'"', '`'}) {
                const std::string mention = quote + other.first + quote;
                for (std::size_t at = text.find(mention); at != std::string::npos;
                     at = text.find(mention, at + 1)) {
                    text.insert(at + 1, prefix);
                }
            }
        }
        renamed[prefix + name] = std::move(text);
    }
    return renamed;
}

// `list` is for the settings' kind of light.
void addExport(FileSet& all, const PassList& list, const std::string& filePrefix, const Settings& settings,
               ShaderLanguage language, const std::filesystem::path& shaderFolder, bool withGlass) {
    FileSet files = exporting::exportShaders(list, language, shaderFolder);
    files[passesFileName] = formatPasses(list, list.tints ? Assignments() : recordedSettings(settings),
                                         language, exporting::prefixed);
    files["README.md"] = exporting::writeReadme(list, settings, language, shaderFolder, withGlass);
    all.merge(withFilePrefix(files, filePrefix));
    for (const auto& [header, needed] : {std::pair("penumbra_constants.h", true),
                                         {"penumbra_ray_tree.h", list.castsRays},
                                         {"penumbra_hierarchy.h", list.castsRays},
                                         {"penumbra_listed_lamp.h", list.ofListedLamp}}) {
        if (needed) {
            all[header] = readCopied(shaderFolder / "host" / header);
        }
    }
}

}  // namespace

FileSet makeExport(const Settings& settings, ShaderLanguage language,
                   const std::filesystem::path& shaderFolder, bool withGlass) {
    if (isRayTraced(settings)) {
        throw UsageError(
            fmt::format("{} has no shader to export: choose another --technique, such as adaptive",
                        settings.technique.name));
    }
    if (runsExport(settings)) {
        throw UsageError(fmt::format("{} is an export already: copy that folder", settings.technique.shader));
    }
    FileSet files;
    for (const LightKind kind : kindsToExport(settings.light)) {
        Settings ofKind = settings;
        ofKind.light.kind = kind;
        const std::string prefix = files.empty() ? "" : filePrefixOf(kind);
        addExport(files, declarePasses(ofKind), prefix, ofKind, language, shaderFolder, withGlass);
        if (withGlass) {
            addExport(files, declareTintPasses(ofKind), glassFilePrefix + prefix, ofKind, language,
                      shaderFolder, withGlass);
        }
    }
    files["LICENSE"] = readCopied(licenceFile());
    return files;
}

}  // namespace penumbra
