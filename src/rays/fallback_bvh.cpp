#include <algorithm>
#include <cmath>

#include "rays/bvh.h"

namespace penumbra {
namespace {

// The loader keeps neighbouring triangles together, so runs of them make good enough leaves.
constexpr std::uint32_t trianglesPerLeaf = 4;

bool rayMeetsBox(const Bounds& box, glm::vec3 origin, glm::vec3 inverseDirection, float maxDistance) {
    const glm::vec3 toMin = (box.min - origin) * inverseDirection;
    const glm::vec3 toMax = (box.max - origin) * inverseDirection;
    const glm::vec3 enter = glm::min(toMin, toMax);
    const glm::vec3 leave = glm::max(toMin, toMax);
    return std::max({enter.x, enter.y, enter.z, 0.0F}) <=
           1.00001F * std::min({leave.x, leave.y, leave.z, maxDistance});
}

class FallbackBvh : public Bvh {
public:
    explicit FallbackBvh(const Scene& scene) : scene_(scene) {
        std::vector<Node> leaves;
        for (const Mesh& mesh : scene.meshes) {
            for (std::uint32_t i = 0; i < mesh.indexCount; ++i) {
                if (i % (3 * trianglesPerLeaf) == 0) {
                    leaves.push_back({.firstTriangle = (mesh.firstIndex + i) / 3, .material = mesh.material});
                }
                leaves.back().triangles += i % 3 == 0 ? 1 : 0;
                leaves.back().bounds.add(scene.vertices[scene.indices[mesh.firstIndex + i]].position);
            }
        }
        if (!leaves.empty()) {
            build(leaves.begin(), leaves.end());
        }
    }

    std::optional<TriangleHit> closestHit(const Ray& ray, HitFilter& filter) const override {
        const auto isZero = glm::lessThan(glm::abs(ray.direction), glm::vec3(1e-12F));
        const glm::vec3 inverseDirection = 1.0F / glm::mix(ray.direction, glm::vec3(1e-12F), isZero);
        TriangleHit closest{.distance = ray.maxDistance};
        std::array<std::uint32_t, 64> pending{};
        for (std::size_t count = nodes_.empty() ? 0 : 1; count > 0;) {
            const std::uint32_t index = pending[--count];
            const Node& node = nodes_[index];
            if (!rayMeetsBox(node.bounds, ray.origin, inverseDirection, closest.distance)) {
                continue;
            }
            if (node.triangles > 0) {
                intersectLeaf(node, ray, filter, closest);
            } else {
                pending[count++] = node.secondChild;
                pending[count++] = index + 1;
            }
        }
        return closest.distance < ray.maxDistance ? std::optional(closest) : std::nullopt;
    }

    int countUnblocked(const RayFan& fan) const override {
        HitFilter filter{scene_};
        return static_cast<int>(std::count_if(
            fan.directions.begin(), fan.directions.begin() + fan.count, [&](glm::vec3 direction) {
                return !closestHit({fan.origin, direction, 0, fan.maxDistance}, filter);
            }));
    }

private:
    // A leaf is a short run of triangles. An inner node has none, and its first child is the next node.
    struct Node {
        Bounds bounds;
        std::uint32_t firstTriangle = 0;
        std::uint32_t triangles = 0;
        std::uint32_t material = 0;
        std::uint32_t secondChild = 0;
    };
    using Leaves = std::vector<Node>::iterator;

    void build(Leaves begin, Leaves end) {  // NOLINT(misc-no-recursion): halves each time
        if (end - begin == 1) {
            nodes_.push_back(*begin);
            return;
        }
        Node node;
        Bounds centers;
        for (auto leaf = begin; leaf != end; ++leaf) {
            node.bounds.add(leaf->bounds);
            centers.add(leaf->bounds.center());
        }
        const glm::vec3 spread = centers.extent();
        const int wider = spread.x > spread.y ? 0 : 1;
        const int axis = spread[wider] > spread.z ? wider : 2;
        const auto middle = begin + (end - begin) / 2;
        std::nth_element(begin, middle, end, [axis](const Node& a, const Node& b) {
            return a.bounds.center()[axis] < b.bounds.center()[axis];
        });
        const std::size_t self = nodes_.size();
        nodes_.push_back(node);
        build(begin, middle);
        nodes_[self].secondChild = static_cast<std::uint32_t>(nodes_.size());
        build(middle, end);
    }

    // Möller and Trumbore's test, a little generous so that no ray slips between two triangles.
    void intersectLeaf(const Node& leaf, const Ray& ray, HitFilter& filter, TriangleHit& closest) const {
        for (std::uint32_t triangle = leaf.firstTriangle; triangle < leaf.firstTriangle + leaf.triangles;
             ++triangle) {
            const auto corner = [&](int k) {
                return glm::dvec3(scene_.vertices[scene_.indices[std::size_t{3} * triangle + k]].position);
            };
            const glm::dvec3 edge1 = corner(1) - corner(0);
            const glm::dvec3 edge2 = corner(2) - corner(0);
            const glm::dvec3 normal = glm::cross(edge1, edge2);
            const double facing = -glm::dot(normal, glm::dvec3(ray.direction));
            if (facing == 0) {
                continue;
            }
            const glm::dvec3 offset = glm::dvec3(ray.origin) - corner(0);
            const glm::dvec3 sweep = glm::cross(offset, glm::dvec3(ray.direction)) / facing;
            const double u = glm::dot(edge2, sweep);
            const double v = -glm::dot(edge1, sweep);
            const TriangleHit hit{triangle,
                                  leaf.material,
                                  {u, v},
                                  static_cast<float>(glm::dot(offset, normal) / facing),
                                  facing > 0};
            if (std::min({u, v, 1 - u - v}) > -1e-6 && hit.distance > ray.minDistance &&
                hit.distance < closest.distance && filter.stopsAt(hit)) {
                closest = hit;
            }
        }
    }

    const Scene& scene_;
    std::vector<Node> nodes_;
};

}  // namespace

std::unique_ptr<Bvh> makeFallbackBvh(const Scene& scene) {
    return std::make_unique<FallbackBvh>(scene);
}

}  // namespace penumbra
