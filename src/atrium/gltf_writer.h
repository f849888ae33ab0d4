#pragma once

#include <filesystem>

#include "atrium/model.h"

namespace penumbra::atrium {

// With its animation and lamps. Its buffer goes beside it, where writeMaterials puts the textures.
void writeGltf(const Model& model, const std::filesystem::path& file);

}  // namespace penumbra::atrium
