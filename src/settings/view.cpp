#include "settings/view.h"

#include <algorithm>
#include <cmath>

namespace penumbra {

glm::vec3 levelRightOf(glm::vec3 forward) {
    const bool vertical = std::hypot(forward.x, forward.z) < 1e-6F;
    return vertical ? glm::vec3(1, 0, 0) : glm::normalize(glm::cross(forward, {0, 1, 0}));
}

glm::mat4 Camera::clipFromWorld(glm::vec2 jitter) const {
    const auto row = [this](glm::vec3 axis) { return glm::vec4(axis, -glm::dot(axis, eye)); };
    const glm::vec2 shift = 2.0F * jitter / glm::vec2(size);
    return glm::transpose(glm::mat4(row(right / tanHalfFov.x - shift.x * forward),
                                    row(up / tanHalfFov.y - shift.y * forward),
                                    glm::vec4(0, 0, 0, nearDistance), row(forward)));
}

glm::vec3 Camera::rayThrough(glm::vec2 pixel) const {
    const glm::vec2 slope = (2.0F * pixel / glm::vec2(size) - 1.0F) * tanHalfFov;
    return forward + slope.x * right + slope.y * up;
}

// A Fibonacci lattice, in an order that keeps successive points far apart. Its period is odd, so it never
// falls into step with a checkerboard.
glm::vec2 pixelSample(int index) {
    constexpr int middle = pixelSampleCount / 2;
    const glm::ivec2 cell = (index % pixelSampleCount * glm::ivec2(4, 7) + middle) % pixelSampleCount;
    return glm::vec2(cell - middle) / static_cast<float>(pixelSampleCount);
}

float luminanceOf(glm::vec3 color) {
    return glm::dot(color, {0.2126F, 0.7152F, 0.0722F});
}

float Light::falloffAt(glm::vec3 point) const {
    if (kind == LightKind::Sun) {
        return 1;
    }
    const float squared =
        std::max(glm::dot(position - point, position - point), 1e-12F * targetDistance * targetDistance);
    const float cosine = glm::dot(position - point, towardLight) / std::sqrt(squared);
    float beam = kind == LightKind::Rect ? std::max(cosine, 0.0F) : 1;
    if (kind == LightKind::Spot) {
        const float outer = 1 / std::hypot(1.0F, tanHalfCone);
        const float ramp = std::clamp(
            (cosine - outer) / std::max(1 / std::hypot(1.0F, tanInnerCone) - outer, 1e-6F), 0.0F, 1.0F);
        beam = ramp * ramp;  // as in glTF
    }
    const float fraction = squared / (range * range);
    return beam * std::max(1 - fraction * fraction, 0.0F) / squared;
}

glm::mat3 Light::levelAxes() const {
    const glm::vec3 right = levelRightOf(-towardLight);
    return {right, glm::cross(right, -towardLight), -towardLight};
}

}  // namespace penumbra
