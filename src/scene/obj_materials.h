#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "scene/scene_file.h"

namespace penumbra {

// Fills in the draft's materials, which have only their names so far, from the `mtllib` lines of an OBJ.
// Whatever is missing is a warning.
void readObjMaterials(const std::filesystem::path& objFile, const std::vector<std::string>& libraryLines,
                      SceneFile& scene);

}  // namespace penumbra
