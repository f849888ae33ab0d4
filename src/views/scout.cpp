#include "views/scout.h"

#include <algorithm>
#include <cmath>

#include <glm/trigonometric.hpp>

namespace penumbra {
namespace {

// Just above the bottom of the scene, or above a slab that lies under all of it.
float groundLevelOf(const Scene& scene) {
    const glm::vec3 extent = scene.bounds.extent();
    float level = scene.bounds.min.y;
    scene.forEachBox([&](const Bounds& triangle) {
        if (triangle.extent().x > 0.9F * extent.x && triangle.extent().z > 0.9F * extent.z &&
            triangle.max.y < scene.bounds.center().y) {
            level = std::max(level, triangle.max.y);
        }
    });
    return level + 0.02F * extent.y;
}

}  // namespace

glm::vec3 compassDirection(float azimuth, float elevation) {
    const float turn = glm::radians(azimuth);
    const float rise = glm::radians(elevation);
    return {std::sin(turn) * std::cos(rise), std::sin(rise), std::cos(turn) * std::cos(rise)};
}

Bounds subjectBounds(const Scene& scene) {
    const float groundLevel = groundLevelOf(scene);
    Bounds subject;
    scene.forEachBox([&](const Bounds& triangle) {
        if (triangle.max.y > groundLevel) {
            subject.add(triangle);
        }
    });
    if (subject.empty() || !(subject.diagonal() > 0)) {
        return scene.bounds;
    }
    subject.min.y = scene.bounds.min.y;
    return subject;
}

float azimuthOf(glm::vec3 direction) {
    return glm::degrees(std::atan2(direction.x, direction.z));
}

Scout::Scout(const Scene& scouted)
    : scene(scouted),
      rays(scouted, RayScene::Build::ForFewRays),
      box(subjectBounds(scouted)),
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
