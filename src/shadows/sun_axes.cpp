#include "shadows/sun_axes.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <glm/geometric.hpp>

namespace penumbra {
namespace {

// Any turn makes texels crawl over the casters, so it is this small a fraction of the sun's own step.
constexpr float turnPerStep = 0.1F;
// In radians. A longer step changes every shadow anyway, so the axes start afresh.
constexpr float longestStep = 0.035F;

}  // namespace

glm::mat3 axesAround(glm::vec3 forward, glm::vec3 rightHint) {
    const glm::vec3 right = glm::normalize(rightHint - forward * glm::dot(rightHint, forward));
    return {right, glm::cross(right, forward), forward};
}

// Under a high sun the map follows the world's axes. Under a low one it is level, since the ground is then a
// thin band. Turning it with the camera gains little, and would make its texels move.
glm::mat3 bestSunAxes(glm::vec3 towardSun) {
    constexpr float highSunSine = 0.6F;
    const glm::vec3 forward = -towardSun;
    return axesAround(
        forward, std::abs(forward.y) > highSunSine ? glm::vec3(1, 0, 0) : glm::cross(forward, {0, 1, 0}));
}

glm::vec3 SunAxes::follow(glm::vec3 towardSun) {
    glm::mat3 axes = bestSunAxes(towardSun);
    const float step = last_ ? glm::distance((*last_)[2], axes[2]) : longestStep;
    if (last_ && step == 0) {
        return (*last_)[0];
    }
    if (last_ && step < longestStep) {
        const float angle = std::atan2(glm::dot((*last_)[0], axes[1]), glm::dot((*last_)[0], axes[0]));
        // A quarter turn gives the same grid.
        const float off = std::remainder(angle, std::numbers::pi_v<float> / 2);
        const float turned = angle - std::clamp(off, -turnPerStep * step, turnPerStep * step);
        axes = axesAround(axes[2], std::cos(turned) * axes[0] + std::sin(turned) * axes[1]);
    }
    last_ = axes;
    return axes[0];
}

}  // namespace penumbra
