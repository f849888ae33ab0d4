#include "geometry/caster_tree.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>

#include <meshoptimizer.h>

#include "base/parallel.h"

namespace penumbra {
namespace {

constexpr std::size_t leafTriangles = 128;
constexpr int treeLevels = 4;
constexpr std::size_t rootTriangles = leafTriangles << (2U * (treeLevels - 1));
constexpr std::size_t maxSingleTriangles = 4096;
// Each level has this fraction of the triangles of the one below, if the borders allow.
constexpr double simplifiedFraction = 0.33;
// A copy that loses more of its area than this has lost bars or wires, whatever its error says.
constexpr float maxAreaLoss = 0.03F;

using Indices = std::vector<std::uint32_t>;

struct Triangle {
    glm::vec3 centroid;
    std::array<std::uint32_t, 3> corners;
};
using Triangles = std::span<Triangle>;

struct Node {
    Bounds bounds;
    Indices indices;
    float error = 0;  // infinite if it has no simplified copy
    int level = 0;    // 0 for a single triangle, 1 for a root
    int parent = -1;  // within its patch

    int number = 0;  // in the whole tree
    std::uint32_t firstIndex = 0;
};

// A run of meshes with one material: the triangles of one tree, over vertices of its own.
struct Patch {
    std::span<const Mesh> meshes;
    bool cutOut = false;
    std::uint32_t batch = 0;
    std::uint32_t firstVertex = 0;
    std::vector<glm::vec3> positions;
    std::vector<Node> nodes;
};

float squaredSize(const Scene& scene, std::size_t firstIndex) {
    Bounds bounds;
    for (std::size_t i = 0; i < 3; ++i) {
        bounds.add(scene.vertices[scene.indices[firstIndex + i]].position);
    }
    return glm::dot(bounds.extent(), bounds.extent());
}

// Triangles with a greater squared size stand alone. In an evenly fine mesh none does.
float singleTriangleThreshold(const Scene& scene) {
    std::vector<float> sizes(scene.indices.size() / 3);
    if (sizes.size() <= maxSingleTriangles) {
        return -1;
    }
    for (std::size_t i = 0; i < sizes.size(); ++i) {
        sizes[i] = squaredSize(scene, 3 * i);
    }
    const auto nthLargest = [&](std::size_t n) {
        std::ranges::nth_element(sizes, sizes.begin() + static_cast<std::ptrdiff_t>(n), std::greater());
        return sizes[n];
    };
    return std::max(nthLargest(maxSingleTriangles), 9 * nthLargest(sizes.size() / 2));
}

// Cuts at a gap, which keeps separate objects apart, or else so that the leaves come out full.
std::size_t halve(Triangles triangles) {
    Bounds bounds;
    for (const Triangle& triangle : triangles) {
        bounds.add(triangle.centroid);
    }
    const glm::vec3 extent = bounds.extent();
    int axis = extent.x > extent.y ? 0 : 1;
    axis = extent.z > extent[axis] ? 2 : axis;
    const auto fromMiddle = [&](const Triangle& triangle) {
        return triangle.centroid[axis] - bounds.center()[axis];
    };
    if (std::ranges::all_of(triangles, [&](const Triangle& each) {
            return std::abs(fromMiddle(each)) > 0.15F * extent[axis];
        })) {
        const auto below = [&](const Triangle& each) { return fromMiddle(each) < 0; };
        return std::partition(triangles.begin(), triangles.end(), below) - triangles.begin();
    }
    const std::size_t leaves = (triangles.size() + leafTriangles - 1) / leafTriangles;
    const std::size_t cut = triangles.size() * (leaves / 2) / leaves;
    std::ranges::nth_element(triangles, triangles.begin() + static_cast<std::ptrdiff_t>(cut), {}, fromMiddle);
    return cut;
}

std::vector<Triangles> splitInto(Triangles triangles, std::size_t maxCount) {
    std::vector<Triangles> parts{triangles};
    for (std::size_t i = 0; i < parts.size(); ++i) {
        while (parts[i].size() > maxCount) {
            const std::size_t cut = halve(parts[i]);
            parts.push_back(parts[i].subspan(cut));
            parts[i] = parts[i].first(cut);
        }
    }
    return parts;
}

float areaOf(const Indices& indices, const std::vector<glm::vec3>& positions) {
    float area = 0;
    for (std::size_t i = 0; i < indices.size(); i += 3) {
        const glm::vec3 corner = positions[indices[i]];
        area +=
            glm::length(glm::cross(positions[indices[i + 1]] - corner, positions[indices[i + 2]] - corner));
    }
    return area;
}

// The simplifier's time goes with the vertices that it is given, so it gets only the node's own.
bool simplify(Node& node, const std::vector<glm::vec3>& patchPositions) {
    Indices local = node.indices;
    Indices used;
    std::vector<glm::vec3> positions;
    std::vector<int> localOf(patchPositions.size(), -1);
    for (std::uint32_t& index : local) {
        if (localOf[index] < 0) {
            localOf[index] = static_cast<int>(used.size());
            used.push_back(index);
            positions.push_back(patchPositions[index]);
        }
        index = localOf[index];
    }
    Indices simple(local.size());
    float error = 0;
    const auto target = static_cast<std::size_t>(simplifiedFraction * static_cast<double>(local.size()));
    constexpr float maxRelativeError = 0.01F;
    simple.resize(meshopt_simplify(simple.data(), local.data(), local.size(), &positions[0].x,
                                   positions.size(), sizeof(glm::vec3), target, maxRelativeError,
                                   meshopt_SimplifyLockBorder, &error));
    if (4 * simple.size() > 3 * local.size() ||
        areaOf(simple, positions) <= (1 - maxAreaLoss) * areaOf(local, positions)) {
        return false;
    }
    meshopt_optimizeVertexCacheFifo(simple.data(), simple.data(), simple.size(), positions.size(), 16);
    node.indices.resize(simple.size());
    std::ranges::transform(simple, node.indices.begin(), [&](std::uint32_t index) { return used[index]; });
    node.error += error * meshopt_simplifyScale(&positions[0].x, positions.size(), sizeof(glm::vec3));
    return true;
}

Node leafOf(Triangles triangles, const Patch& patch, int level, int parent) {
    // Vertices were numbered in an order that suits the vertex cache.
    std::ranges::sort(triangles, {},
                      [](const Triangle& triangle) { return std::ranges::max(triangle.corners); });
    Node leaf{.level = level, .parent = parent};
    for (const Triangle& triangle : triangles) {
        for (const std::uint32_t corner : triangle.corners) {
            leaf.indices.push_back(corner);
            leaf.bounds.add(patch.positions[corner]);
        }
    }
    return leaf;
}

// NOLINTNEXTLINE(misc-no-recursion): to treeLevels deep.
std::size_t addSubtree(Patch& patch, Triangles triangles, int level, int parent) {
    const std::size_t own = patch.nodes.size();
    if (triangles.size() <= leafTriangles) {
        patch.nodes.push_back(leafOf(triangles, patch, level, parent));
        return own;
    }
    patch.nodes.emplace_back();
    Node node{.level = level, .parent = parent};
    std::size_t childTriangles = leafTriangles;
    while (4 * childTriangles < triangles.size()) {
        childTriangles *= 4;
    }
    for (const Triangles part : splitInto(triangles, childTriangles)) {
        const Node& child = patch.nodes[addSubtree(patch, part, level + 1, static_cast<int>(own))];
        node.bounds.add(child.bounds);
        node.error = std::max(node.error, child.error);
        node.indices.insert(node.indices.end(), child.indices.begin(), child.indices.end());
    }
    if (patch.cutOut || std::isinf(node.error) || !simplify(node, patch.positions)) {
        node.error = std::numeric_limits<float>::infinity();
        node.indices = {};
    }
    // Even an exact copy is told from a leaf by its error.
    node.error = std::max(node.error, std::numeric_limits<float>::min());
    patch.nodes[own] = std::move(node);
    return own;
}

void buildPatch(const Scene& scene, float singleThreshold, Patch& patch) {
    const std::uint32_t first = patch.meshes.front().firstIndex;
    const std::span<const std::uint32_t> indices(
        &scene.indices[first], patch.meshes.back().firstIndex + patch.meshes.back().indexCount - first);
    const auto [lowest, highest] = std::ranges::minmax(indices);
    Indices corners(indices.size());
    std::ranges::transform(indices, corners.begin(),
                           [low = lowest](std::uint32_t index) { return index - low; });
    patch.firstVertex = lowest;
    patch.positions.resize(highest - lowest + 1);
    std::ranges::transform(std::span(&scene.vertices[lowest], patch.positions.size()),
                           patch.positions.begin(), &Vertex::position);
    if (!patch.cutOut) {
        // With no normals or texture coordinates, more vertices are shared.
        Indices remap(patch.positions.size());
        const std::size_t count =
            meshopt_generateVertexRemap(remap.data(), corners.data(), corners.size(), patch.positions.data(),
                                        remap.size(), sizeof(glm::vec3));
        meshopt_remapIndexBuffer(corners.data(), corners.data(), corners.size(), remap.data());
        meshopt_remapVertexBuffer(patch.positions.data(), patch.positions.data(), remap.size(),
                                  sizeof(glm::vec3), remap.data());
        patch.positions.resize(count);
    }

    std::vector<Triangle> clustered;
    for (std::size_t i = 0; i < corners.size(); i += 3) {
        Triangle triangle{
            patch.positions[corners[i]] + patch.positions[corners[i + 1]] + patch.positions[corners[i + 2]],
            {corners[i], corners[i + 1], corners[i + 2]}};
        if (squaredSize(scene, first + i) > singleThreshold) {
            patch.nodes.push_back(leafOf({&triangle, 1}, patch, 0, -1));
        } else {
            clustered.push_back(triangle);
        }
    }
    for (const Triangles part :
         clustered.empty() ? std::vector<Triangles>() : splitInto(clustered, rootTriangles)) {
        addSubtree(patch, part, 1, -1);
    }
}

// The opaque ones come first.
std::vector<Patch> patchesOf(const Scene& scene) {
    std::vector<Patch> patches;
    std::size_t triangles = 0;
    for (const Mesh& mesh : scene.meshes) {
        triangles += mesh.indexCount / 3;
        if (patches.empty() || patches.back().meshes.front().material != mesh.material ||
            triangles > rootTriangles) {
            patches.push_back({.meshes = {&mesh, 0}, .cutOut = scene.materials[mesh.material].isCutOut()});
            triangles = mesh.indexCount / 3;
        }
        patches.back().meshes = {patches.back().meshes.data(), patches.back().meshes.size() + 1};
    }
    std::ranges::stable_sort(patches, {}, &Patch::cutOut);
    return patches;
}

// Leaves go into the index buffer first, so that each batch's form one range.
void appendIndices(CasterTree& tree, std::vector<Patch>& patches, bool leaves) {
    for (Patch& patch : patches) {
        for (Node& node : patch.nodes) {
            if ((node.error == 0) != leaves) {
                continue;
            }
            node.firstIndex = static_cast<std::uint32_t>(tree.indices.size());
            for (const std::uint32_t index : node.indices) {
                tree.indices.push_back(patch.firstVertex + index);
            }
            if (CasterTree::Batch& batch = tree.batches[patch.batch]; leaves) {
                batch.firstIndex = batch.maxDraws++ == 0 ? node.firstIndex : batch.firstIndex;
                batch.indexCount += node.indices.size();
            }
        }
    }
}

void appendLevel(CasterTree& tree, std::vector<Patch>& patches, int level) {
    for (Patch& patch : patches) {
        for (Node& node : patch.nodes) {
            if (node.level != level) {
                continue;
            }
            node.number = static_cast<int>(tree.nodes.size());
            const auto corner = [&](std::size_t i) { return patch.positions[node.indices[i]]; };
            tree.nodes.push_back({.a = level == 0 ? corner(0) : node.bounds.min,
                                  .firstIndex = node.firstIndex,
                                  .b = level == 0 ? corner(1) : node.bounds.max,
                                  .indexCount = static_cast<std::uint32_t>(node.indices.size()),
                                  .c = level == 0 ? corner(2) : glm::vec3(0),
                                  .error = std::min(node.error, std::numeric_limits<float>::max()),
                                  .parent = node.parent < 0 ? -1 : patch.nodes[node.parent].number,
                                  .batch = patch.batch,
                                  .firstDraw = tree.batches[patch.batch].firstDraw});
        }
    }
    tree.levelEnds.push_back(static_cast<int>(tree.nodes.size()));
}

}  // namespace

CasterTree buildCasterTree(const Scene& scene) {
    std::vector<Patch> patches = patchesOf(scene);
    const float singleThreshold = singleTriangleThreshold(scene);

    parallelFor(patches.size(), [&](std::size_t i) { buildPatch(scene, singleThreshold, patches[i]); });

    CasterTree tree;
    tree.batches.resize(OPAQUE_BATCH + 1);
    for (Patch& patch : patches) {
        if (!patch.cutOut) {
            patch.firstVertex = static_cast<std::uint32_t>(tree.positions.size());
            tree.positions.insert(tree.positions.end(), patch.positions.begin(), patch.positions.end());
        } else if (const auto material = static_cast<int>(patch.meshes.front().material);
                   tree.batches.back().material != material) {
            tree.batches.push_back({.material = material});
        }
        patch.batch = static_cast<std::uint32_t>(tree.batches.size() - 1);
    }
    appendIndices(tree, patches, true);
    appendIndices(tree, patches, false);
    tree.batches[OCCLUDER_BATCH].maxDraws = tree.batches[OPAQUE_BATCH].maxDraws;
    for (std::size_t i = 1; i < tree.batches.size(); ++i) {
        tree.batches[i].firstDraw = tree.batches[i - 1].firstDraw + tree.batches[i - 1].maxDraws;
    }
    for (int level = 0; level <= treeLevels; ++level) {
        appendLevel(tree, patches, level);
    }
    return tree;
}

}  // namespace penumbra
