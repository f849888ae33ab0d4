#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "settings/settings.h"

namespace penumbra {

enum class ShaderLanguage : std::uint8_t { Glsl, Hlsl };

// The contents of each file, by its name.
using FileSet = std::map<std::string, std::string>;

struct Export {
    FileSet files;
    std::vector<std::string> leftOut;  // the settings that it cannot follow, as flags
};

// The technique with these settings, from the shaders in that folder. Throws Error.
Export makeExport(const Settings& settings, ShaderLanguage language,
                  const std::filesystem::path& shaderFolder);

// Writes all the files or none. It replaces or removes only what an earlier export wrote and no one has
// changed since, and throws Error if another file is in the way.
void writeExport(const FileSet& files, const std::filesystem::path& folder);

}  // namespace penumbra
