#include "placement/walk.h"

#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>

namespace penumbra {
namespace {

glm::dvec3 gazeBetween(glm::dvec3 from, glm::dvec3 to, double fraction) {
    const glm::dvec3 start = glm::normalize(from);
    const double cosine = glm::dot(start, glm::normalize(to));
    glm::dvec3 aside = glm::normalize(to) - cosine * start;
    const double angle = std::atan2(glm::length(aside), cosine);
    if (glm::length(aside) < 1e-9) {  // no turn, or an about-face
        aside = glm::cross(start, std::abs(start.y) < 0.9 ? glm::dvec3(0, 1, 0) : glm::dvec3(1, 0, 0));
    }
    return std::lerp(glm::length(from), glm::length(to), fraction) *
           (std::cos(fraction * angle) * start + std::sin(fraction * angle) * glm::normalize(aside));
}

}  // namespace

void Walk::place(CameraSettings& camera, double seconds) const {
    const auto next = std::ranges::upper_bound(keys.begin() + 1, keys.end() - 1, seconds, {}, &Key::seconds);
    const Key& from = *(next - 1);
    const double fraction = std::clamp((seconds - from.seconds) / (next->seconds - from.seconds), 0.0, 1.0);
    const glm::dvec3 eye = from.eye + fraction * (next->eye - from.eye);
    camera.eye = eye;
    camera.target = eye + gazeBetween(from.target - from.eye, next->target - next->eye, fraction);
    camera.fov = std::lerp(from.fov, next->fov, fraction);
}

}  // namespace penumbra
