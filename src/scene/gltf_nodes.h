#pragma once

#include <vector>

#include <glm/mat4x4.hpp>

#include "scene/gltf_model.h"

namespace penumbra::gltf {

struct Placements {
    std::vector<std::vector<glm::dmat4>> worldFromMesh;  // for each mesh, one matrix an instance
    std::size_t triangles = 0;
};

// 0 for points and lines.
std::size_t triangleCount(const tinygltf::Model& model, const tinygltf::Primitive& primitive);

// Flattens the default scene's hierarchy. Throws Error for a cycle, or for more than the limits allow.
Placements placeMeshes(const tinygltf::Model& model);

}  // namespace penumbra::gltf
