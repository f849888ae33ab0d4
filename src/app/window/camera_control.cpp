#include "app/window/camera_control.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

namespace penumbra {
namespace {

constexpr double steepestDegrees = 89.5;
constexpr glm::dvec3 worldUp{0, 1, 0};

glm::dvec3 lineOfSight(const Settings& settings) {
    return settings.target.value() - settings.eye.value();
}

glm::dvec3 turned(glm::dvec3 vector, glm::dvec2 degrees) {
    glm::dvec2 angles = anglesOf(vector) + degrees;
    angles.y = std::clamp(angles.y, -steepestDegrees, steepestDegrees);
    return directionOf(angles) * glm::length(vector);
}

// A light straight overhead would not move at all, so it is tilted first.
glm::dvec3 circled(glm::dvec3 towardLight, double degrees) {
    const glm::dvec2 angles = anglesOf(towardLight);
    return directionOf({angles.x + degrees, std::min(angles.y, 85.0)}) * glm::length(towardLight);
}

}  // namespace

glm::dvec2 anglesOf(glm::dvec3 direction) {
    const double level = std::hypot(direction.x, direction.z);
    const double azimuth = level > 0 ? std::atan2(direction.x, -direction.z) : 0;
    return glm::degrees(glm::dvec2(azimuth, std::atan2(direction.y, level)));
}

glm::dvec3 directionOf(glm::dvec2 angles) {
    const glm::dvec2 sine = glm::sin(glm::radians(angles));
    const glm::dvec2 cosine = glm::cos(glm::radians(angles));
    return {sine.x * cosine.y, sine.y, -cosine.x * cosine.y};
}

void flyCamera(Settings& settings, glm::dvec3 step) {
    const glm::dvec2 angles = anglesOf(lineOfSight(settings));
    const glm::dvec3 offset =
        step.x * directionOf({angles.x + 90, 0}) + step.y * worldUp + step.z * directionOf(angles);
    settings.eye.value() += offset;
    settings.target.value() += offset;
}

void turnCamera(Settings& settings, glm::dvec2 degrees) {
    settings.target = settings.eye.value() + turned(lineOfSight(settings), degrees);
}

void orbitCamera(Settings& settings, glm::dvec2 degrees) {
    settings.eye = settings.target.value() - turned(lineOfSight(settings), degrees);
}

void dollyCamera(Settings& settings, double factor, double sceneSize) {
    const glm::dvec3 sight = lineOfSight(settings);
    const double distance = std::clamp(glm::length(sight) * factor, 1e-3 * sceneSize, 1e2 * sceneSize);
    settings.eye = settings.target.value() - directionOf(anglesOf(sight)) * distance;
}

void shineAlongView(Settings& settings) {
    if (settings.light == LightKind::Spot) {
        settings.spotPosition = settings.eye;
        settings.spotTarget = settings.target;
    } else {
        settings.sunDir = -directionOf(anglesOf(lineOfSight(settings)));
    }
}

void circleLight(Settings& settings, double degrees) {
    if (settings.light == LightKind::Spot && settings.spotPosition && settings.spotTarget) {
        settings.spotPosition =
            *settings.spotTarget + circled(*settings.spotPosition - *settings.spotTarget, degrees);
    } else {
        settings.sunDir = circled(settings.sunDir.value(), degrees);
    }
}

void goToView(Settings& settings, const NamedView& view) {
    settings.eye = view.eye;
    settings.target = view.target;
    settings.fov = view.fov;
    settings.sunDir = view.sunDir;
}

CameraTour::CameraTour(const Settings& settings, const std::vector<NamedView>& views, double sceneSize)
    : stops_{{"", settings.eye.value(), settings.target.value(), settings.fov, settings.sunDir.value()}},
      sceneSize_(sceneSize) {
    for (const NamedView& view : views) {
        if (view.eye != stops_.front().eye) {
            stops_.push_back(view);
        }
    }
}

void CameraTour::advance(Settings& settings, double seconds) {
    seconds_ += seconds;
    if (seconds_ >= secondsPerView) {
        seconds_ = 0;
        stop_ = (stop_ + 1) % stops_.size();
        goToView(settings, stops_[stop_]);
    }
    const NamedView& view = stops_[stop_];
    const double phase = 2 * std::numbers::pi * seconds_ / secondsPerView;
    const double reach = 0.04 * std::min(glm::distance(view.eye, view.target), 0.5 * sceneSize_);
    settings.eye = view.eye;
    settings.target = view.target;
    flyCamera(settings, reach * glm::dvec3(std::sin(phase), 0, 1 - std::cos(phase)));
    turnCamera(settings, {-6 * std::sin(phase), 0});
}

}  // namespace penumbra
