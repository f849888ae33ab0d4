#pragma once

#include <filesystem>
#include <string>

#include "shadows/pass_list.h"
#include "shadows/pass_source.h"

namespace penumbra::exporting {

// The steps for putting this list into an engine, from shaders/host/README.md.in.
std::string writeReadme(const PassList& list, const Settings& settings, ShaderLanguage language,
                        const std::filesystem::path& shaderFolder, bool withGlass);

}  // namespace penumbra::exporting
