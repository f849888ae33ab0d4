#include "scene/meshes.h"

#include <algorithm>
#include <cmath>

#include <meshoptimizer.h>

#include "base/parallel.h"
#include "scene/tangents.h"

namespace penumbra {
namespace {

static_assert(sizeof(Vertex) == 40, "vertices are merged by comparing bytes, so they must have no padding");

struct TriangleKey {
    glm::vec3 centroid;
    std::uint32_t triangle;
};
using Cluster = std::span<TriangleKey>;

// Halves space along its longest side, which keeps separate objects apart, or else halves the count.
void splitIntoClusters(Cluster keys, std::vector<Cluster>& clusters) {
    if (keys.size() <= maxMeshTriangles) {
        if (!keys.empty()) {
            clusters.push_back(keys);
        }
        return;
    }
    Bounds bounds;
    for (const TriangleKey& key : keys) {
        bounds.add(key.centroid);
    }
    const int axis = bounds.longestAxis();
    const auto coordinate = [axis](const TriangleKey& key) { return key.centroid[axis]; };
    const float middle = bounds.center()[axis];

    auto cut = std::partition(keys.begin(), keys.end(),
                              [&](const TriangleKey& key) { return coordinate(key) < middle; });
    const auto smallerSide = static_cast<std::size_t>(std::min(cut - keys.begin(), keys.end() - cut));
    if (smallerSide < std::max(maxMeshTriangles / 4, keys.size() / 8)) {
        cut = keys.begin() + std::ssize(keys) / 2;
        std::ranges::nth_element(keys, cut, {}, coordinate);
    }
    splitIntoClusters({keys.begin(), cut}, clusters);
    splitIntoClusters({cut, keys.end()}, clusters);
}

std::vector<std::vector<TriangleKey>> keysByMaterial(const SceneDraft& draft, std::size_t materialCount) {
    std::vector<std::vector<TriangleKey>> keys(materialCount);
    for (std::uint32_t index = 0; index < draft.triangles.size(); ++index) {
        glm::dvec3 sum(0);
        for (const Corner& corner : draft.triangles[index].corners) {
            sum += draft.positions[corner.position];
        }
        keys[draft.triangles[index].material].push_back({sum / 3.0, index});
    }
    return keys;
}

Vertex vertexAt(const SceneDraft& draft, const Corner& corner) {
    Vertex vertex{.position = draft.positions[corner.position], .normal = draft.normals[corner.normal]};
    if (corner.uv != Corner::none && std::isfinite(draft.uvs[corner.uv].x + draft.uvs[corner.uv].y)) {
        vertex.uv = draft.uvs[corner.uv];
    }
    if (corner.position < draft.colors.size()) {
        vertex.color = draft.colors[corner.position];
    }
    if (corner.position < draft.tangents.size()) {
        vertex.tangent = packTangent(draft.tangents[corner.position]);
    }
    return vertex;
}

struct IndexedCluster {
    std::vector<Vertex> vertices;
    std::vector<std::uint32_t> indices;
    std::uint32_t material = 0;
};

IndexedCluster indexCluster(const SceneDraft& draft, Cluster cluster) {
    std::ranges::sort(cluster, {}, &TriangleKey::triangle);  // the file's order reads memory forwards
    std::vector<Vertex> corners;
    corners.reserve(3 * cluster.size());
    for (const TriangleKey& key : cluster) {
        for (const Corner& corner : draft.triangles[key.triangle].corners) {
            corners.push_back(vertexAt(draft, corner));
        }
    }
    const std::size_t count = corners.size();
    std::vector<std::uint32_t> indices(count);
    std::vector<Vertex> vertices(
        meshopt_generateVertexRemap(indices.data(), nullptr, count, corners.data(), count, sizeof(Vertex)));
    meshopt_remapVertexBuffer(vertices.data(), corners.data(), count, sizeof(Vertex), indices.data());
    meshopt_optimizeVertexCache(indices.data(), indices.data(), count, vertices.size());
    meshopt_optimizeVertexFetch(vertices.data(), indices.data(), count, vertices.data(), vertices.size(),
                                sizeof(Vertex));
    return {std::move(vertices), std::move(indices), draft.triangles[cluster.front().triangle].material};
}

std::vector<IndexedCluster> indexClusters(const SceneDraft& draft, std::size_t materialCount) {
    std::vector<std::vector<TriangleKey>> keys = keysByMaterial(draft, materialCount);
    std::vector<Cluster> clusters;
    for (std::vector<TriangleKey>& ofMaterial : keys) {
        splitIntoClusters(ofMaterial, clusters);
    }
    std::vector<IndexedCluster> indexed(clusters.size());
    parallelFor(clusters.size(), [&](std::size_t i) { indexed[i] = indexCluster(draft, clusters[i]); });
    return indexed;
}

void appendMesh(const IndexedCluster& cluster, Scene& scene) {
    Mesh mesh{.firstIndex = static_cast<std::uint32_t>(scene.indices.size()),
              .indexCount = static_cast<std::uint32_t>(cluster.indices.size()),
              .material = cluster.material};
    for (const std::uint32_t index : cluster.indices) {
        scene.indices.push_back(static_cast<std::uint32_t>(scene.vertices.size() + index));
    }
    for (const Vertex& vertex : cluster.vertices) {
        scene.vertices.push_back(vertex);
        mesh.bounds.add(vertex.position);
    }
    scene.bounds.add(mesh.bounds);
    scene.meshes.push_back(mesh);
}

}  // namespace

void buildMeshes(SceneDraft draft, Scene& scene) {
    const std::vector<IndexedCluster> clusters = indexClusters(draft, scene.materials.size());
    const std::size_t indexCount = 3 * draft.triangles.size();
    draft = {};  // makes room for the final arrays

    std::size_t vertexCount = 0;
    for (const IndexedCluster& cluster : clusters) {
        vertexCount += cluster.vertices.size();
    }
    scene.vertices.reserve(vertexCount);
    scene.indices.reserve(indexCount);
    for (const IndexedCluster& cluster : clusters) {
        appendMesh(cluster, scene);
    }
}

}  // namespace penumbra
