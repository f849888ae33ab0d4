#include "export/export.h"

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "base/platform.h"
#include "export/export_readme.h"
#include "export/export_shaders.h"
#include "export/prefix.h"
#include "shadows/passes_json.h"
#include "shadows/technique_list.h"

namespace penumbra {
namespace {

// All that decide its shadows, the map's among them.
Assignments recordedSettings(const Settings& settings) {
    Assignments recorded;
    for (const Setting& setting : allSettings()) {
        const bool ofExport =
            setting.key != "technique" && setting.key != "shader" && setting.key != "refine";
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

}  // namespace

FileSet makeExport(const Settings& settings, ShaderLanguage language,
                   const std::filesystem::path& shaderFolder) {
    if (isRayTraced(settings)) {
        throw UsageError(
            fmt::format("{} has no shader to export: choose another --technique, such as adaptive",
                        settings.technique.name));
    }
    if (runsExport(settings)) {
        throw UsageError(fmt::format("{} is an export already: copy that folder", settings.technique.shader));
    }
    constexpr std::size_t largestFile = std::size_t{1} << 20;
    const PassList list = declarePasses(settings);
    FileSet files = exporting::exportShaders(list, language, shaderFolder);
    files[passesFileName] = formatPasses(list, recordedSettings(settings), language, exporting::prefixed);
    files["README.md"] = exporting::writeReadme(list, settings, language, shaderFolder);
    files["penumbra_constants.h"] = readText(shaderFolder / "host" / "penumbra_constants.h", largestFile);
    if (list.castsRays) {
        files["penumbra_ray_tree.h"] = readText(shaderFolder / "host" / "penumbra_ray_tree.h", largestFile);
    }
    files["LICENSE"] = readText(licenceFile(), largestFile);
    return files;
}

}  // namespace penumbra
