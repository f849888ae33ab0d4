#pragma once

#include "export/export.h"
#include "shadows/pass_list.h"

namespace penumbra::exporting {

// The very files that Penumbra runs, less what the list's settings do not use: the host, the technique, and
// one for each pass.
FileSet exportShaders(const PassList& list, ShaderLanguage language,
                      const std::filesystem::path& shaderFolder);

}  // namespace penumbra::exporting
