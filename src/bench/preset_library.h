#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "settings/preset.h"

namespace penumbra {

std::vector<std::string_view> techniqueNames();

// Reads a preset in any encoding that readText knows. A relative shader path starts at the file's folder, and
// a preset with no name takes the file's. Throws Error, naming the file and the place.
Preset loadPreset(const std::filesystem::path& file);

// Where the user's presets are kept. It may not exist yet.
std::filesystem::path userPresetDirectory();

struct PresetFile {
    std::string name;  // the file's, without ".json": what --preset takes
    std::filesystem::path file;
    bool builtIn = false;
};

// The built-in presets and then the user's, each in order of name.
std::vector<PresetFile> listPresets();

// A path, or else a name from listPresets(), where the user's hide the built-in ones.
std::optional<std::filesystem::path> findPreset(std::string_view nameOrPath);

// findPreset and loadPreset. Throws Error, listing the names, when there is no such preset.
Preset loadNamedPreset(std::string_view nameOrPath);

}  // namespace penumbra
