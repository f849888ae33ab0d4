#pragma once

#include <map>

#include "scene/gltf_nodes.h"

// Both throw Error, naming the skin or the animation.
namespace penumbra::gltf {

void readSkins(const tinygltf::Model& model, const Hierarchy& hierarchy, Rig& rig);

// Where a node's morph weights are among the rig's values.
struct WeightRange {
    std::size_t first = 0;
    std::size_t count = 0;
};

void readClips(const tinygltf::Model& model, const Hierarchy& hierarchy,
               const std::map<int, WeightRange>& weightsOfNode, Rig& rig);

}  // namespace penumbra::gltf
