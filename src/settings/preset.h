#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "settings/setting_text.h"

namespace penumbra {

inline constexpr int presetVersion = 1;

// Any or all of the settings. Use it with assign(settings, preset.values).
struct Preset {
    std::string name;
    std::string description;
    bool rival = false;  // another engine's technique, measured beside ours
    Assignments values;
    std::vector<std::string> warnings;  // unknown keys
    std::filesystem::path file;         // that it was loaded from
};

// Throws Error, naming `source` and the place, for broken JSON, a wrong value or a newer version.
// `techniques` are the names that the technique setting may have.
Preset parsePreset(std::string_view json, std::string_view source,
                   std::span<const std::string_view> techniques);

// Every setting, as JSON that parsePreset reads back exactly.
std::string formatPreset(const Settings& settings, std::string_view name, std::string_view description = {});
// The same for some settings only.
std::string formatPreset(const Assignments& values, std::string_view name, std::string_view description);

// Replaces the file in one step, and names the preset after it. Throws Error.
void savePreset(const std::filesystem::path& file, const Settings& settings,
                std::string_view description = {});

}  // namespace penumbra
