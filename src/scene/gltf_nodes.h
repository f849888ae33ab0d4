#pragma once

#include <optional>
#include <vector>

#include "scene/gltf_model.h"
#include "scene/rig.h"

namespace penumbra::gltf {

struct PlacedNode {
    int node = 0;
    Attachment place;
};

// The default scene, flattened but for its animated nodes, which become the rig's.
struct Hierarchy {
    std::vector<std::vector<PlacedNode>> copiesOfMesh;
    std::vector<PlacedNode> lights;
    std::vector<PlacedNode> cameras;
    // For each of the file's nodes: where it is, and where its transform is among the rig's values.
    std::vector<std::optional<Attachment>> places;
    std::vector<std::optional<std::size_t>> firstValues;
};

// Throws Error for a cycle, or for more than the limits allow.
Hierarchy placeNodes(const tinygltf::Model& model, Rig& rig);

}  // namespace penumbra::gltf
