#include "views/view.h"

#include <algorithm>
#include <cmath>

#include <glm/trigonometric.hpp>

#include "base/error.h"

namespace penumbra {
namespace {

// Scaled first, so that neither a huge nor a tiny vector overflows when squared.
glm::vec3 unitDirection(glm::dvec3 vector, const char* complaint) {
    const double longest = std::max({std::abs(vector.x), std::abs(vector.y), std::abs(vector.z)});
    if (!(longest > 0) || !std::isfinite(longest)) {
        throw UsageError(complaint);
    }
    return glm::normalize(vector / longest);
}

float tanOfHalf(double degrees) {
    return static_cast<float>(std::tan(glm::radians(degrees) / 2));
}

Camera resolveCamera(const CameraSettings& settings, const Bounds& sceneBounds, glm::dvec3 sceneOrigin) {
    Camera camera;
    camera.size = settings.size;
    camera.eye = settings.eye.value() - sceneOrigin;
    camera.forward = unitDirection(settings.target.value() - settings.eye.value(),
                                   "--eye and --target are the same point: move one of them");
    const bool vertical = std::hypot(camera.forward.x, camera.forward.z) < 1e-6F;
    camera.right = vertical ? glm::vec3(1, 0, 0) : glm::normalize(glm::cross(camera.forward, {0, 1, 0}));
    camera.up = glm::cross(camera.right, camera.forward);
    const float aspect = static_cast<float>(settings.size.x) / static_cast<float>(settings.size.y);
    camera.tanHalfFov = tanOfHalf(settings.fov) * glm::vec2(aspect, 1);
    // Reversed float depth loses nothing to a close near plane.
    const auto toTarget = static_cast<float>(glm::distance(settings.target.value(), settings.eye.value()));
    camera.nearDistance =
        sceneBounds.diagonal() * std::clamp(0.01F * toTarget / sceneBounds.diagonal(), 1e-8F, 1e-6F);
    return camera;
}

Light resolveLight(const LightSettings& settings, const Bounds& sceneBounds, glm::dvec3 sceneOrigin) {
    Light light;
    light.kind = settings.kind;
    light.towardLight = unitDirection(settings.sunDir.value(), "--sun-dir is zero: give it a direction");
    if (light.kind == LightKind::Sun) {
        light.tanRadius = tanOfHalf(settings.sunAngle);
        return light;
    }
    const glm::dvec3 target = settings.spotTarget.value_or(sceneOrigin + glm::dvec3(sceneBounds.center()));
    const glm::dvec3 position = settings.spotPosition.value_or(
        target + glm::dvec3(light.towardLight * (0.6F * sceneBounds.diagonal())));
    light.towardLight = unitDirection(
        position - target, "--spot-position and --spot-target are the same point: move one of them");
    light.position = position - sceneOrigin;
    light.targetDistance = static_cast<float>(glm::distance(position, target));
    light.radius =
        settings.spotRadius < 0 ? light.targetDistance / 40 : static_cast<float>(settings.spotRadius);
    light.tanHalfCone = tanOfHalf(settings.spotCone);
    return light;
}

}  // namespace

glm::mat4 Camera::clipFromWorld() const {
    const auto row = [this](glm::vec3 axis) { return glm::vec4(axis, -glm::dot(axis, eye)); };
    return glm::transpose(glm::mat4(row(right / tanHalfFov.x), row(up / tanHalfFov.y),
                                    glm::vec4(0, 0, 0, nearDistance), row(forward)));
}

glm::vec3 Camera::rayThrough(glm::vec2 pixel) const {
    const glm::vec2 slope = (2.0F * pixel / glm::vec2(size) - 1.0F) * tanHalfFov;
    return forward + slope.x * right + slope.y * up;
}

View resolveView(const Settings& settings, const Bounds& sceneBounds, glm::dvec3 sceneOrigin) {
    return {resolveCamera(settings.camera, sceneBounds, sceneOrigin),
            resolveLight(settings.light, sceneBounds, sceneOrigin)};
}

}  // namespace penumbra
