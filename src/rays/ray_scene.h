#pragma once

#include <cstdint>
#include <memory>

#include "rays/bvh.h"

namespace penumbra {

// What a ray finds.
struct SurfacePoint {
    glm::vec3 position{0};
    glm::vec3 normal{0};  // the triangle's, on the ray's side
    float clearance = 0;  // how far off the surface a ray must start, for rounding not to put it behind
    TriangleHit hit;
    bool cutOut = false;  // the ray met a cut-out material, at its leaf or through a hole

    bool isSky() const { return hit.distance == 0; }
};

// The one way to cast rays on the CPU: for finding views, for ambient light and for the reference. Any
// thread may use it.
class RayScene {
public:
    enum class Build : std::uint8_t { ForManyRays, ForFewRays, WithoutEmbree };

    // Shares the scene's vertices and textures, so the scene must outlive it. Throws Error.
    explicit RayScene(const Scene& scene, Build build = Build::ForManyRays);

    SurfacePoint firstHit(const Ray& ray) const;
    int countUnblocked(const RayFan& fan) const { return bvh_->countUnblocked(fan); }
    glm::vec3 albedoAt(const TriangleHit& hit) const;  // linear

private:
    const Scene& scene_;
    std::unique_ptr<Bvh> bvh_;
};

}  // namespace penumbra
