#pragma once

#include <optional>
#include <string>

#include "rays/ray_scene.h"
#include "scene/subject_bounds.h"
#include "views/first_view.h"

namespace penumbra {

constexpr glm::vec3 zenith{0, 1, 0};

// In degrees. Azimuth 0 is +z, the front of most models.
glm::vec3 compassDirection(float azimuth, float elevation = 0);
float azimuthOf(glm::vec3 direction);

// A camera in world space.
struct Viewpoint {
    std::string name;
    glm::vec3 eye{0};
    glm::vec3 target{0};
    double fov = NamedView().fov;
    bool indoors = false;
};

// Casts the rays by which views are found. The scene must outlive it.
struct Scout {
    explicit Scout(const Scene& scouted, Moment posed = {}, const std::stop_token& stop = {});

    std::optional<SurfacePoint> cast(glm::vec3 origin, glm::vec3 direction,
                                     RayKind kind = RayKind::Solid) const;
    NamedView viewFrom(const Viewpoint& pose, glm::vec3 sun) const;

    const Scene& scene;
    Moment moment;
    RayScene rays;
    Bounds box;  // of the subject
    float gap;   // keeps a ray clear of the surface that it leaves
};

}  // namespace penumbra
