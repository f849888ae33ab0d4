#include "settings/view.h"

#include <cmath>

namespace penumbra {

glm::vec3 levelRightOf(glm::vec3 forward) {
    const bool vertical = std::hypot(forward.x, forward.z) < 1e-6F;
    return vertical ? glm::vec3(1, 0, 0) : glm::normalize(glm::cross(forward, {0, 1, 0}));
}

glm::mat4 Camera::clipFromWorld() const {
    const auto row = [this](glm::vec3 axis) { return glm::vec4(axis, -glm::dot(axis, eye)); };
    return glm::transpose(glm::mat4(row(right / tanHalfFov.x), row(up / tanHalfFov.y),
                                    glm::vec4(0, 0, 0, nearDistance), row(forward)));
}

glm::vec3 Camera::rayThrough(glm::vec2 pixel) const {
    const glm::vec2 slope = (2.0F * pixel / glm::vec2(size) - 1.0F) * tanHalfFov;
    return forward + slope.x * right + slope.y * up;
}

glm::mat3 Light::levelAxes() const {
    const glm::vec3 right = levelRightOf(-towardLight);
    return {right, glm::cross(right, -towardLight), -towardLight};
}

}  // namespace penumbra
