#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "shadows/pass_source.h"

namespace penumbra {

// The contents of each file, by its name.
using FileSet = std::map<std::string, std::string>;

// The technique with these settings, from the shaders in that folder. Throws Error.
FileSet makeExport(const Settings& settings, ShaderLanguage language,
                   const std::filesystem::path& shaderFolder);

// Writes all the files or none. It replaces or removes only what an earlier export wrote and no one has
// changed since, and throws Error if another file is in the way.
void writeExport(const FileSet& files, const std::filesystem::path& folder);

}  // namespace penumbra
