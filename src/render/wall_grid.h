#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "rays/ray_scene.h"

namespace penumbra {

// The scene reduced to a lattice of nodes, and the links between neighbours that a surface cuts, through
// which a shader finds what the light reaches. Unlike solid voxels this thickens nothing, and a wall of
// single quads is light-tight. Every third node is a light probe.
struct WallGrid {
    static constexpr int nodesPerProbe = 3;

    struct Cell {
        // How far the probe sees along +x, +y, +z, -x, -y and -z, in probe spacings, up to 1.
        std::array<float, 6> clearance{1, 1, 1, 1, 1, 1};
    };

    WallGrid(const Scene& scene, const RayScene& rays);

    glm::vec3 positionOf(glm::ivec3 node) const { return firstProbe + glm::vec3(node - 1) * nodeSpacing(); }
    float nodeSpacing() const { return probeSpacing / nodesPerProbe; }
    glm::ivec3 nodeCount() const { return nodesPerProbe * probeCount; }
    int nodeIndex(glm::ivec3 node) const {
        return node.x + nodeCount().x * (node.y + nodeCount().y * node.z);
    }
    int probeIndex(glm::ivec3 probe) const {
        return probe.x + probeCount.x * (probe.y + probeCount.y * probe.z);
    }

    glm::ivec3 probeCount{0};
    glm::vec3 firstProbe{0};  // in world space; it is node (1, 1, 1)
    float probeSpacing = 1;
    glm::vec3 meanAlbedo{0};
    std::vector<std::uint8_t> links;  // for each node, a bit for each axis along which the next is cut off
    std::vector<Cell> cells;          // one for each probe
};

}  // namespace penumbra
