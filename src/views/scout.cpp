#include "views/scout.h"

#include <algorithm>
#include <cmath>

#include <glm/trigonometric.hpp>

namespace penumbra {

glm::vec3 compassDirection(float azimuth, float elevation) {
    const float turn = glm::radians(azimuth);
    const float rise = glm::radians(elevation);
    return {std::sin(turn) * std::cos(rise), std::sin(rise), std::cos(turn) * std::cos(rise)};
}

float azimuthOf(glm::vec3 direction) {
    return glm::degrees(std::atan2(direction.x, direction.z));
}

Scout::Scout(const Scene& scouted, Moment posed, const std::stop_token& stop)
    : scene(scouted),
      moment(posed),
      rays(scouted, RayScene::Build::ForFewRays, posed, stop),
      box(subjectBounds(scouted, posed)),
      gap(1e-3F * box.diagonal()) {}

std::optional<SurfacePoint> Scout::cast(glm::vec3 origin, glm::vec3 direction, RayKind kind) const {
    const SurfacePoint surface = rays.firstHit({.origin = origin, .direction = direction, .kind = kind});
    return surface.isSky() ? std::nullopt : std::optional(surface);
}

NamedView Scout::viewFrom(const Viewpoint& pose, glm::vec3 sun) const {
    return {pose.name, scene.origin + glm::dvec3(pose.eye), scene.origin + glm::dvec3(pose.target), pose.fov,
            sun};
}

}  // namespace penumbra
