#include <algorithm>
#include <cmath>

#include "rays/box_tree.h"
#include "rays/bvh.h"

namespace penumbra {
namespace {

// The loader keeps neighbouring triangles together, so runs of them make good enough leaves.
constexpr std::uint32_t trianglesPerLeaf = 4;

class FallbackBvh : public Bvh {
public:
    explicit FallbackBvh(const Shape& shape) : shape_(shape) {
        std::vector<Bounds> boxes;
        for (const Mesh& mesh : shape.meshes) {
            for (std::uint32_t i = 0; i < mesh.indexCount; ++i) {
                if (i % (3 * trianglesPerLeaf) == 0) {
                    leaves_.push_back(
                        {.firstTriangle = (mesh.firstIndex + i) / 3, .material = mesh.material});
                    boxes.emplace_back();
                }
                leaves_.back().triangles += i % 3 == 0 ? 1 : 0;
                boxes.back().add(shape.vertices[shape.indices[mesh.firstIndex + i]].position);
            }
        }
        tree_ = BoxTree(boxes);
    }

    std::optional<TriangleHit> closestHit(const Ray& ray, HitFilter& filter) const override {
        const BoxRay boxRay(ray.origin, ray.direction);
        TriangleHit closest{.distance = ray.maxDistance};
        tree_.search(
            ray.direction, [&](const Bounds& box) { return boxRay.meets(box, closest.distance); },
            [&](std::uint32_t leaf) { intersectLeaf(leaves_[leaf], ray, filter, closest); });
        return closest.distance < ray.maxDistance ? std::optional(closest) : std::nullopt;
    }

    unsigned blockedRays(const RayFan& fan, HitFilter& filter) const override {
        unsigned blocked = 0;
        for (int i = 0; i < fan.count; ++i) {
            blocked |= closestHit({fan.origin, fan.directions[i], 0, fan.maxDistance}, filter) ? 1U << i : 0;
        }
        return blocked;
    }

private:
    struct Leaf {
        std::uint32_t firstTriangle = 0;
        std::uint32_t triangles = 0;
        std::uint32_t material = 0;
    };

    // Möller and Trumbore's test, a little generous so that no ray slips between two triangles.
    void intersectLeaf(const Leaf& leaf, const Ray& ray, HitFilter& filter, TriangleHit& closest) const {
        for (std::uint32_t triangle = leaf.firstTriangle; triangle < leaf.firstTriangle + leaf.triangles;
             ++triangle) {
            const auto corner = [&](int k) {
                return glm::dvec3(shape_.vertices[shape_.indices[std::size_t{3} * triangle + k]].position);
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
            const TriangleHit hit{&shape_,
                                  triangle,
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

    const Shape& shape_;
    std::vector<Leaf> leaves_;
    BoxTree tree_;
};

}  // namespace

std::unique_ptr<Bvh> makeFallbackBvh(const Shape& shape) {
    return std::make_unique<FallbackBvh>(shape);
}

}  // namespace penumbra
