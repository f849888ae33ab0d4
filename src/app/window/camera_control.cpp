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
    return settings.camera.target.value() - settings.camera.eye.value();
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
    settings.camera.eye.value() += offset;
    settings.camera.target.value() += offset;
}

void turnCamera(Settings& settings, glm::dvec2 degrees) {
    settings.camera.target = settings.camera.eye.value() + turned(lineOfSight(settings), degrees);
}

void orbitCamera(Settings& settings, glm::dvec2 degrees) {
    settings.camera.eye = settings.camera.target.value() - turned(lineOfSight(settings), degrees);
}

void dollyCamera(Settings& settings, double factor, double sceneSize) {
    const glm::dvec3 sight = lineOfSight(settings);
    const double distance = std::clamp(glm::length(sight) * factor, 1e-3 * sceneSize, 1e2 * sceneSize);
    settings.camera.eye = settings.camera.target.value() - directionOf(anglesOf(sight)) * distance;
}

void shineAlongView(Settings& settings) {
    if (settings.light.kind == LightKind::Spot) {
        settings.light.spotPosition = settings.camera.eye;
        settings.light.spotTarget = settings.camera.target;
    } else {
        settings.light.sunDir = -directionOf(anglesOf(lineOfSight(settings)));
    }
}

void circleLight(Settings& settings, double degrees) {
    if (settings.light.kind == LightKind::Spot && settings.light.spotPosition && settings.light.spotTarget) {
        settings.light.spotPosition =
            *settings.light.spotTarget +
            circled(*settings.light.spotPosition - *settings.light.spotTarget, degrees);
    } else {
        settings.light.sunDir = circled(settings.light.sunDir.value(), degrees);
    }
}

void goToView(Settings& settings, const NamedView& view) {
    settings.camera.eye = view.eye;
    settings.camera.target = view.target;
    settings.camera.fov = view.fov;
    settings.light.sunDir = view.sunDir;
}

CameraTour::CameraTour(const Settings& settings, const std::vector<NamedView>& views, double sceneSize)
    : stops_{{"", settings.camera.eye.value(), settings.camera.target.value(), settings.camera.fov,
              settings.light.sunDir.value()}},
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
    settings.camera.eye = view.eye;
    settings.camera.target = view.target;
    flyCamera(settings, reach * glm::dvec3(std::sin(phase), 0, 1 - std::cos(phase)));
    turnCamera(settings, {-6 * std::sin(phase), 0});
}

}  // namespace penumbra
