#include "scene/subject_bounds.h"

#include <algorithm>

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

}  // namespace penumbra
