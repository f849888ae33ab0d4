#pragma once

#include "scene/scene_draft.h"

namespace penumbra {

constexpr std::size_t maxMeshTriangles = 2000;

// Fills the scene's vertices, indices, meshes and bounds from a centred draft with complete normals.
void buildMeshes(SceneDraft draft, Scene& scene);

}  // namespace penumbra
