#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "settings/settings.h"

namespace penumbra {

// One word of a POSIX shell, quoted only if it needs to be.
std::string shellWord(std::string_view text);

// The `penumbra render` command that draws this picture from any directory. It lists the settings that differ
// from their defaults. An empty `scene` is the atrium.
std::string renderCommandLine(const std::filesystem::path& scene, const Settings& settings);

}  // namespace penumbra
