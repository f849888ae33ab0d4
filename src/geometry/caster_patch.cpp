#include "geometry/caster_patch.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include <meshoptimizer.h>

namespace penumbra::casters {
namespace {

constexpr std::size_t maxSingleTriangles = 4096;

struct Triangle {
    glm::vec3 centroid;
    std::array<std::uint32_t, 3> corners;
};
using Triangles = std::span<Triangle>;

float squaredSize(const Shape& shape, std::size_t firstIndex) {
    Bounds bounds;
    for (std::size_t i = 0; i < 3; ++i) {
        bounds.add(shape.vertices[shape.indices[firstIndex + i]].position);
    }
    return glm::dot(bounds.extent(), bounds.extent());
}

// Cuts at a gap, which keeps separate objects apart, or else so that the leaves come out full.
std::size_t halve(Triangles triangles) {
    Bounds bounds;
    for (const Triangle& triangle : triangles) {
        bounds.add(triangle.centroid);
    }
    const glm::vec3 extent = bounds.extent();
    const int axis = bounds.longestAxis();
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

// A leaf that held both sides of a hall would seem to fill it. Returns 0 if there is no such gap.
std::size_t cutAtGap(Triangles triangles, const Patch& patch) {
    constexpr float leastGap = 0.2F;  // of the longest side
    Bounds bounds;
    for (const Triangle& triangle : triangles) {
        for (const std::uint32_t corner : triangle.corners) {
            bounds.add(patch.positions[corner]);
        }
    }
    const int axis = bounds.longestAxis();
    const auto span = [&](const Triangle& triangle) {
        return std::minmax({patch.positions[triangle.corners[0]][axis],
                            patch.positions[triangle.corners[1]][axis],
                            patch.positions[triangle.corners[2]][axis]});
    };
    std::ranges::sort(triangles, {}, span);
    float reached = bounds.min[axis];
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        const auto [low, high] = span(triangles[i]);
        if (low - reached > leastGap * bounds.extent()[axis]) {
            return i;
        }
        reached = std::max(reached, high);
    }
    return 0;
}

// Parts of up to `maxCount` triangles. Those that will be leaves are also cut at their gaps.
std::vector<Triangles> clustersOf(Triangles triangles, std::size_t maxCount, const Patch& patch) {
    constexpr std::size_t fewestToCut = 16;
    std::vector<Triangles> parts = splitInto(triangles, maxCount);
    for (std::size_t i = 0; i < parts.size() && patch.model < 0;) {
        const bool leaf = parts[i].size() >= fewestToCut && parts[i].size() <= leafTriangles;
        if (const std::size_t cut = leaf ? cutAtGap(parts[i], patch) : 0; cut > 0) {
            parts.push_back(parts[i].subspan(cut));
            parts[i] = parts[i].first(cut);
        } else {
            ++i;
        }
    }
    return parts;
}

bool simplify(Node& node, const Patch& patch) {
    std::optional<SimplifiedCopy> copy = simplified(node.indices, patch.positions);
    if (copy) {
        node.indices = std::move(copy->indices);
        node.error += copy->error;
    }
    return copy.has_value();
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
    for (const Triangles part : clustersOf(triangles, childTriangles, patch)) {
        const Node& child = patch.nodes[addSubtree(patch, part, level + 1, static_cast<int>(own))];
        node.bounds.add(child.bounds);
        node.error = std::max(node.error, child.error);
        node.indices.insert(node.indices.end(), child.indices.begin(), child.indices.end());
    }
    if (patch.cutOut || std::isinf(node.error) || !simplify(node, patch)) {
        node.error = std::numeric_limits<float>::infinity();
        node.indices = {};
    }
    // Even an exact copy is told from a leaf by its error.
    node.error = std::max(node.error, std::numeric_limits<float>::min());
    patch.nodes[own] = std::move(node);
    return own;
}

// From the coarsest copy to the triangles themselves.
void addChain(Patch& patch, Triangles triangles, bool simplifies) {
    std::vector<Node> chain{leafOf(triangles, patch, 0, -1)};
    for (Node coarser = chain.back(); simplifies && chain.size() < treeLevels &&
                                      coarser.indices.size() > 3 * leafTriangles &&
                                      simplify(coarser, patch);) {
        coarser.error = std::max(coarser.error, std::numeric_limits<float>::min());
        chain.push_back(coarser);
    }
    for (int level = 1; !chain.empty(); ++level, chain.pop_back()) {
        chain.back().level = level;
        chain.back().parent = level == 1 ? -1 : static_cast<int>(patch.nodes.size()) - 1;
        patch.nodes.push_back(std::move(chain.back()));
    }
}

// With no normals or texture coordinates, more vertices are shared. A model's keep their numbers.
void weld(Patch& patch, Indices& corners) {
    if (patch.model >= 0) {
        meshopt_generateShadowIndexBuffer(corners.data(), corners.data(), corners.size(),
                                          patch.positions.data(), patch.positions.size(), sizeof(glm::vec3),
                                          sizeof(glm::vec3));
        return;
    }
    Indices remap(patch.positions.size());
    const std::size_t count =
        meshopt_generateVertexRemap(remap.data(), corners.data(), corners.size(), patch.positions.data(),
                                    remap.size(), sizeof(glm::vec3));
    meshopt_remapIndexBuffer(corners.data(), corners.data(), corners.size(), remap.data());
    meshopt_remapVertexBuffer(patch.positions.data(), patch.positions.data(), remap.size(), sizeof(glm::vec3),
                              remap.data());
    patch.positions.resize(count);
}

}  // namespace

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

void buildPatch(const Scene& scene, float singleThreshold, Patch& patch) {
    const Shape& shape = *patch.shape;
    const std::uint32_t first = patch.meshes.front().firstIndex;
    const std::span<const std::uint32_t> indices(
        &shape.indices[first], patch.meshes.back().firstIndex + patch.meshes.back().indexCount - first);
    const auto [lowest, highest] = std::ranges::minmax(indices);
    Indices corners(indices.size());
    std::ranges::transform(indices, corners.begin(),
                           [low = lowest](std::uint32_t index) { return index - low; });
    patch.firstVertex = lowest;
    patch.positions.resize(highest - lowest + 1);
    std::ranges::transform(std::span(&shape.vertices[lowest], patch.positions.size()),
                           patch.positions.begin(), &Vertex::position);
    const Model* model = patch.model < 0 ? nullptr : &scene.assembly.models[patch.model];
    const bool solid =
        !patch.cutOut && (model == nullptr || (model->influences.empty() && model->deltas.empty()));
    if (solid) {
        weld(patch, corners);
    }

    std::vector<Triangle> clustered;
    for (std::size_t i = 0; i < corners.size(); i += 3) {
        Triangle triangle{
            patch.positions[corners[i]] + patch.positions[corners[i + 1]] + patch.positions[corners[i + 2]],
            {corners[i], corners[i + 1], corners[i + 2]}};
        if (patch.model < 0 && squaredSize(scene, first + i) > singleThreshold) {
            patch.nodes.push_back(leafOf({&triangle, 1}, patch, 0, -1));
        } else {
            clustered.push_back(triangle);
        }
    }
    for (const Triangles part :
         clustered.empty() ? std::vector<Triangles>() : clustersOf(clustered, rootTriangles, patch)) {
        if (patch.model < 0) {
            addSubtree(patch, part, 1, -1);
        } else {
            addChain(patch, part, solid);
        }
    }
}

}  // namespace penumbra::casters
