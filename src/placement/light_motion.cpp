#include "placement/light_motion.h"

#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>
#include <glm/gtc/quaternion.hpp>
#include <glm/trigonometric.hpp>

#include "placement/listed_lights.h"
#include "placement/resolve_view.h"
#include "placement/scene_choices.h"

namespace penumbra {
namespace {

// A light straight overhead would not move at all, so it is tilted first.
glm::dvec3 circled(glm::dvec3 towardLight, double degrees) {
    const glm::dvec2 angles = anglesOf(towardLight);
    return directionOf({angles.x + degrees, std::min(angles.y, 85.0)}) * glm::length(towardLight);
}

// Lamps turn about their common middle, and a single one about the origin.
LightList circled(std::span<const ListedLight> given, double degrees) {
    std::vector<ListedLight> lights(given.begin(), given.end());
    const auto lamps = std::ssize(lights) - std::ranges::count(lights, LightKind::Sun, &ListedLight::kind);
    glm::dvec3 middle(0);
    for (const ListedLight& light : lights) {
        middle += light.kind != LightKind::Sun && lamps > 1 ? light.position / static_cast<double>(lamps)
                                                            : glm::dvec3(0);
    }
    const glm::dquat rotation = glm::angleAxis(-glm::radians(degrees), glm::dvec3(0, 1, 0));
    for (ListedLight& light : lights) {
        light.follows = 0;
        light.direction = circled(light.direction, degrees);
        light.position = middle + rotation * (light.position - middle);
        if (light.target) {
            light.target = middle + rotation * (*light.target - middle);
        }
    }
    return LightList(std::move(lights));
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

void pinLamp(Settings& settings, const Scene& scene) {
    LightSettings& lamp = settings.light;
    const bool follows = !lamp.sceneLight.empty();
    if (lamp.list.isOn() || lamp.kind == LightKind::Sun || (lamp.position && lamp.target && !follows)) {
        return;
    }
    const Light light = resolveView(settings, scene).light;
    const glm::dvec3 position = scene.origin + glm::dvec3(light.position);
    lamp.position = follows ? position : lamp.position.value_or(position);
    lamp.target = lamp.target && !follows ? *lamp.target
                                          : position - glm::dvec3(light.towardLight * light.targetDistance);
}

void circleLight(Settings& settings, const Scene& scene, double degrees) {
    if (settings.light.list.isOn()) {
        settings.light.list =
            circled(listedLights(settings.light, scene, resolveMoment(settings.animation, scene)), degrees);
        return;
    }
    settings.light.sceneLight.clear();
    if (settings.light.kind != LightKind::Sun && settings.light.position && settings.light.target) {
        settings.light.position =
            *settings.light.target + circled(*settings.light.position - *settings.light.target, degrees);
    } else {
        settings.light.sunDir = circled(settings.light.sunDir.value(), degrees);
    }
}

}  // namespace penumbra
