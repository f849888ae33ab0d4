#pragma once

#include <filesystem>

#include "base/owned_folder.h"
#include "shadows/pass_source.h"

namespace penumbra {

// The technique with these settings, from the shaders in that folder. Throws Error.
FileSet makeExport(const Settings& settings, ShaderLanguage language,
                   const std::filesystem::path& shaderFolder, bool withGlass = false);

inline void writeExport(const FileSet& files, const std::filesystem::path& folder) {
    writeOwnedFolder(files, folder, "export");
}

}  // namespace penumbra
