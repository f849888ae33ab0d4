#include "scene/subject_bounds.h"

#include <algorithm>

#include "scene/scene_limits.h"

namespace penumbra {
namespace {

float sizeOf(const Bounds& bounds) {
    return bounds.empty() ? 0 : bounds.diagonal();
}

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

Bounds subjectBounds(const Scene& scene, Moment moment) {
    const float groundLevel = groundLevelOf(scene);
    const auto addIfStanding = [&](Bounds& bounds) {
        return [&](const Bounds& part) { bounds.add(part.max.y > groundLevel ? part : Bounds()); };
    };
    Bounds still;
    scene.forEachStillBox(addIfStanding(still));
    Bounds subject = still;
    scene.forEachMovingBox(addIfStanding(subject), {});
    subject = sizeOf(subject) > 0 ? subject : scene.bounds;
    subject.min.y = scene.bounds.min.y;
    if (moment.clip == Moment::atRest) {
        return subject;
    }
    Bounds moving;
    scene.forEachMovingBox([&](const Bounds& part) { moving.add(part); }, moment);
    if (!(sizeOf(moving) > 0 && sizeOf(moving) < limits::largestScene)) {
        return subject;
    }
    Bounds posed = moving;
    posed.add(still);
    if (sizeOf(posed) > Assembly::maxSweep * std::max(sizeOf(still), sizeOf(moving))) {
        posed = sizeOf(still) > sizeOf(moving) ? still : moving;
    }
    // The ground belongs to the subject unless that flies high above it.
    if (posed.min.y - subject.min.y < sizeOf(posed)) {
        posed.min.y = std::min(posed.min.y, subject.min.y);
    }
    return posed;
}

}  // namespace penumbra
