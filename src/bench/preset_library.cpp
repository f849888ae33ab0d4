#include "bench/preset_library.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/error.h"
#include "base/files.h"
#include "base/platform.h"
#include "shadows/technique_list.h"

namespace penumbra {
namespace {

constexpr std::size_t largestPresetBytes = std::size_t{1} << 20;

void addPresetsIn(const std::filesystem::path& folder, bool builtIn, std::vector<PresetFile>& presets) {
    const auto first = static_cast<std::ptrdiff_t>(presets.size());
    std::error_code noFolder;
    for (const auto& entry : std::filesystem::directory_iterator(folder, noFolder)) {
        if (entry.path().extension() == ".json") {
            presets.push_back({utf8FromPath(entry.path().stem()), entry.path(), builtIn});
        }
    }
    std::ranges::sort(presets.begin() + first, presets.end(), {}, &PresetFile::name);
}

}  // namespace

std::vector<std::string_view> techniqueNames() {
    std::vector<std::string_view> names;
    for (const Technique& technique : allTechniques()) {
        names.push_back(technique.name);
    }
    return names;
}

Preset loadPreset(const std::filesystem::path& file) {
    Preset preset = parsePreset(readText(file, largestPresetBytes), utf8FromPath(file), techniqueNames());
    preset.file = file;
    if (preset.name.empty()) {
        preset.name = utf8FromPath(file.stem());
    }
    for (Assignment& assignment : preset.values) {
        auto* path = std::get_if<std::string>(&assignment.value);
        if (assignment.setting->kind == SettingKind::File && !path->empty()) {
            *path = utf8FromPath(std::filesystem::absolute(file).parent_path() / pathFromUtf8(*path));
        }
    }
    return preset;
}

std::filesystem::path userPresetDirectory() {
    return configDirectory() / "presets";
}

std::vector<PresetFile> listPresets() {
    std::vector<PresetFile> presets;
    addPresetsIn(assetDirectory() / "presets", true, presets);
    addPresetsIn(userPresetDirectory(), false, presets);
    return presets;
}

std::optional<std::filesystem::path> findPreset(std::string_view nameOrPath) {
    const std::filesystem::path path = pathFromUtf8(nameOrPath);
    std::error_code unreadable;
    if (std::filesystem::exists(path, unreadable) && !std::filesystem::is_directory(path, unreadable)) {
        return path;
    }
    std::optional<std::filesystem::path> found;
    for (const PresetFile& preset : listPresets()) {
        if (preset.name == nameOrPath || preset.file.filename() == path) {
            found = preset.file;
        }
    }
    return found;
}

Preset loadNamedPreset(std::string_view nameOrPath) {
    if (const std::optional<std::filesystem::path> file = findPreset(nameOrPath)) {
        return loadPreset(*file);
    }
    const std::vector<PresetFile> presets = listPresets();
    std::vector<std::string_view> names(presets.size());
    std::ranges::transform(presets, names.begin(), &PresetFile::name);
    throw Error(
        fmt::format("there is no preset or file named \"{}\".{} Give a JSON file's path, or one of: {}",
                    nameOrPath, suggestion(nameOrPath, names), fmt::join(names, ", ")));
}

}  // namespace penumbra
