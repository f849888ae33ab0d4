#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/simplify.h"
#include "scene/scene.h"

// Clustering and simplifying a part of a scene, for caster_tree.cpp.
namespace penumbra::casters {

constexpr std::size_t leafTriangles = 128;
constexpr int treeLevels = 4;
constexpr std::size_t rootTriangles = leafTriangles << (2U * (treeLevels - 1));

struct Node {
    Bounds bounds;
    Indices indices;
    float error = 0;  // infinite if it has no simplified copy
    int level = 0;    // 0 for a single triangle, 1 for a root
    int parent = -1;  // within its patch
    std::uint32_t firstIndex = 0;
};

// A run of meshes with one material: the triangles of one tree, over vertices of its own.
struct Patch {
    const Shape* shape = nullptr;
    int model = -1;
    std::span<const Mesh> meshes;
    bool cutOut = false;
    std::uint32_t firstVertex = 0;
    std::vector<glm::vec3> positions;
    std::vector<Node> nodes;
};

// Triangles with a greater squared size stand alone. In an evenly fine mesh none does.
float singleTriangleThreshold(const Scene& scene);

// Fills in its positions and nodes.
void buildPatch(const Scene& scene, float singleThreshold, Patch& patch);

}  // namespace penumbra::casters
