#pragma once

#include <array>
#include <memory>

#include "scene/scene.h"

namespace penumbra {

// What a ray from the camera finds.
struct SurfacePoint {
    glm::vec3 position{0};
    glm::vec3 normal{0};  // the triangle's, turned toward the ray's origin
    float distance = 0;   // in lengths of the ray's direction; 0 for the sky
    float clearance = 0;  // how far off the surface a ray must start, for rounding not to put it behind
    bool cutOut = false;  // the ray met a cut-out material, at its leaf or through a hole

    bool isSky() const { return distance == 0; }
};

// Rays from one point, traced together.
struct RayFan {
    static constexpr int width = 16;

    glm::vec3 origin{0};
    float reach = 0;  // in lengths of each direction
    int count = 0;
    std::array<glm::vec3, width> directions{};
};

// A scene that rays can be cast into from any thread: all of Embree is behind this class.
class RayScene {
public:
    // Shares the scene's vertices and textures, so the scene must outlive it. Throws Error.
    explicit RayScene(const Scene& scene);
    RayScene(const RayScene&) = delete;
    RayScene& operator=(const RayScene&) = delete;
    ~RayScene();

    SurfacePoint firstHit(glm::vec3 origin, glm::vec3 direction, float nearest) const;
    int countUnblocked(const RayFan& fan) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace penumbra
