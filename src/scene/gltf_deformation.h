#pragma once

#include "scene/gltf_surface.h"

namespace penumbra::gltf {

// A mesh's surfaces as one model, with their joints and morph targets. Throws Error.
Model buildModel(const tinygltf::Model& file, std::span<const Surface> surfaces);

}  // namespace penumbra::gltf
