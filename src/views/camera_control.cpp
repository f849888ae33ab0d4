#include "views/camera_control.h"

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

}  // namespace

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

void moveLamp(Settings& settings, glm::dvec3 step) {
    settings.light.sceneLight.clear();
    settings.light.position.value() += step;
    settings.light.target.value() += settings.light.kind == LightKind::Spot ? glm::dvec3(0) : step;
}

void shineAlongView(Settings& settings) {
    settings.light.sceneLight.clear();
    if (settings.light.kind != LightKind::Sun) {
        settings.light.position = settings.camera.eye;
        settings.light.target = settings.camera.target;
    } else {
        settings.light.sunDir = -directionOf(anglesOf(lineOfSight(settings)));
    }
}

void goToView(Settings& settings, const NamedView& view) {
    settings.camera.eye = view.eye;
    settings.camera.target = view.target;
    settings.camera.fov = view.fov;
    // A lamp that lights one place stays behind, and a spot light comes along. So does a list of the user's.
    const LightSettings before = settings.light;
    if (!view.lamp.empty() || before.kind > LightKind::Spot || before.list.isOfScene()) {
        settings.light = {.sunAngle = before.sunAngle};
    }
    assign(settings, view.lamp);
    if (before.list.isOn() && !before.list.isOfScene() &&
        !(assigns(view.lamp, "lights") && !before.list.isUnsaved())) {
        settings.light = before;
    }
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
