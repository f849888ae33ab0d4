#pragma once

#include "scene/gltf_surface.h"

namespace penumbra::gltf {

// A mesh's surfaces as one model, with their joints and morph targets. `deltasLeft` is what remains of the
// scene's limit. Throws Error.
Model buildModel(const tinygltf::Model& file, std::span<const Surface> surfaces, std::size_t& deltasLeft);

}  // namespace penumbra::gltf
