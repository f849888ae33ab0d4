#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>

#include "scene/scene.h"

// What RayScene needs of a bounding volume hierarchy. Embree is one; a small one of our own is the other.
namespace penumbra {

enum class RayKind : std::uint8_t {
    Camera,  // passes through holes, glass, and the backs of single-sided materials
    Light,   // passes through holes and glass
    Solid,   // stops at every triangle
};

// Distances are in lengths of the direction.
struct Ray {
    glm::vec3 origin{0};
    glm::vec3 direction{0, 0, -1};
    float minDistance = 0;
    float maxDistance = std::numeric_limits<float>::infinity();
    RayKind kind = RayKind::Light;
};

// Light rays from one point, traced together.
struct RayFan {
    static constexpr int width = 16;

    glm::vec3 origin{0};
    float maxDistance = 0;
    int count = 0;
    std::array<glm::vec3, width> directions{};

    void remove(int ray) { directions[ray] = directions[--count]; }
};

struct TriangleHit {
    const Shape* shape = nullptr;
    std::uint32_t triangle = 0;
    std::uint32_t material = 0;
    glm::vec2 barycentrics{0};  // the weights of the second and third corners
    float distance = 0;
    bool front = false;
};

// Decides, for one ray, which of the triangles that it meets stop it.
struct HitFilter {
    const Scene& scene;
    RayKind kind = RayKind::Light;
    float nearestHole = std::numeric_limits<float>::infinity();
    bool metGlass = false;

    bool stopsAt(const TriangleHit& hit);
};

class Bvh {
public:
    virtual ~Bvh() = default;

    virtual std::optional<TriangleHit> closestHit(const Ray& ray, HitFilter& filter) const = 0;
    // A bit for each ray that is blocked.
    virtual unsigned blockedRays(const RayFan& fan, HitFilter& filter) const = 0;
};

// Null in a build without Embree. Both share the shape's vertices, so it must outlive them.
std::unique_ptr<Bvh> makeEmbreeBvh(const Shape& shape, const std::vector<Material>& materials,
                                   bool quickBuild);
std::unique_ptr<Bvh> makeFallbackBvh(const Shape& shape);

bool hasEmbree();

}  // namespace penumbra
