#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "settings/settings.h"

namespace penumbra {

enum class Shell : std::uint8_t { Posix, Cmd };
#ifdef _WIN32
inline constexpr Shell systemShell = Shell::Cmd;
#else
inline constexpr Shell systemShell = Shell::Posix;
#endif

// One word, quoted only if it needs to be.
std::string shellWord(std::string_view text, Shell shell = systemShell);

// The `penumbra render` command that draws this picture from any directory. It lists the settings that differ
// from their defaults. An empty `scene` is the atrium.
std::string renderCommandLine(const std::filesystem::path& scene, const Settings& settings);

}  // namespace penumbra
