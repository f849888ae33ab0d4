#include "placement/resolve_view.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <glm/trigonometric.hpp>

#include "base/error.h"
#include "placement/listed_lights.h"
#include "placement/scene_choices.h"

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

struct LampPlace {
    glm::dvec3 position;
    glm::dvec3 target;
};

// An unplaced spot light stands toward the sun. The other lamps hang before the camera, and face down.
LampPlace placeLamp(const Settings& settings, const Scene& scene, const View& view) {
    const LightSettings& light = settings.light;
    if (light.kind == LightKind::Spot) {
        const glm::dvec3 target = light.target.value_or(scene.origin + glm::dvec3(scene.bounds.center()));
        return {light.position.value_or(
                    target + glm::dvec3(view.light.towardLight * (0.6F * scene.bounds.diagonal()))),
                target};
    }
    const double gaze = glm::distance(settings.camera.eye.value(), settings.camera.target.value());
    const glm::vec3 ahead = 0.6F * view.camera.forward + 0.15F * (view.camera.up - view.camera.right);
    const glm::dvec3 position =
        light.position.value_or(settings.camera.eye.value() + gaze * glm::dvec3(ahead));
    const bool aimed = light.target && (light.kind != LightKind::Point || light.target != position);
    return {position, aimed ? *light.target : position - glm::dvec3(0, reachFrom(position, scene), 0)};
}

LampPlace followSceneLight(const SceneLight& light, const Scene& scene, Moment moment) {
    const glm::dmat4 place = Pose(scene.assembly.rig, moment).worldFrom(light.place);
    const glm::dvec3 atRest = Pose(scene.assembly.rig, {}).worldFrom(light.place)[3];
    const glm::dvec3 position = scene.origin + glm::dvec3(place[3]);
    const bool aimed = light.kind != SceneLightKind::Point && std::isnormal(glm::length(place[2]));
    return {position, position - reachFrom(scene.origin + atRest, scene) *
                                     (aimed ? glm::normalize(glm::dvec3(place[2])) : glm::dvec3(0, 1, 0))};
}

// Its kind and its distance to its target must be set.
void shapeLamp(Light& light, const ListedLight& given) {
    const auto size = [&](double length, float fraction) {
        return length < 0 ? fraction * light.targetDistance : static_cast<float>(length);
    };
    if (light.kind == LightKind::Rect) {
        light.halfSize = 0.5F * glm::vec2(size(given.width, 1.0F / 4), size(given.height, 1.0F / 40));
    } else {
        light.radius = size(given.radius, usualRadiusFraction);
    }
    light.towardLight = light.kind == LightKind::Point ? glm::vec3(0, 1, 0) : light.towardLight;
    light.tanHalfCone = light.kind == LightKind::Spot ? tanOfHalf(given.cone) : 1;
}

void resolveLight(const Settings& settings, const Scene& scene, View& view) {
    const LightSettings& given = settings.light;
    Light& light = view.light;
    light.kind = given.kind;
    light.towardLight = unitDirection(given.sunDir.value(), "--sun-dir is zero: give it a direction");
    if (light.kind == LightKind::Sun) {
        light.tanRadius = tanOfHalf(given.sunAngle);
        if (given.sceneLight.empty()) {
            return;
        }
    }
    const auto [position, target] =
        given.sceneLight.empty()
            ? placeLamp(settings, scene, view)
            : followSceneLight(findSceneLight(scene, given.sceneLight), scene, view.moment);
    light.towardLight = unitDirection(
        position - target, light.kind == LightKind::Spot
                               ? "--spot-position and --spot-target are the same point: move one of them"
                               : "--light-position and --light-target are the same point: move one of them");
    if (light.kind == LightKind::Sun) {
        return;
    }
    light.position = position - scene.origin;
    light.targetDistance = static_cast<float>(glm::distance(position, target));
    shapeLamp(light,
              {.radius = given.radius, .width = given.width, .height = given.height, .cone = given.spotCone});
}

Light resolveListed(const ListedLight& given, const LightSettings& settings, const Scene& scene) {
    Light light{.kind = given.kind, .intensity = given.intensity * given.color};
    if (light.kind == LightKind::Sun) {
        light.towardLight = unitDirection(given.direction, "a sun's direction is zero");
        light.tanRadius = tanOfHalf(given.angle < 0 ? settings.sunAngle : given.angle);
        return light;
    }
    if (given.target && light.kind != LightKind::Point) {
        light.towardLight = unitDirection(given.position - *given.target,
                                          "a lamp's position and its target are the same point");
    }
    light.position = given.position - scene.origin;
    light.targetDistance = static_cast<float>(reachOf(given, scene));
    shapeLamp(light, given);
    light.range = given.range > 0 ? static_cast<float>(given.range) : light.range;
    light.clearance = static_cast<float>(std::max(given.clearance, settings.clearance));
    light.tanInnerCone = given.innerCone < 0 ? 0.72F * light.tanHalfCone
                                             : std::min(tanOfHalf(given.innerCone), light.tanHalfCone);
    return light;
}

void resolveList(const LightSettings& settings, const Scene& scene, View& view) {
    std::vector<Light>& lights = view.lights.emplace();
    for (const ListedLight& given : listedLights(settings, scene, view.moment)) {
        lights.push_back(resolveListed(given, settings, scene));
        // The others stay in the list, so that each keeps its number.
        if (settings.solo > 0 && settings.solo != std::ssize(lights)) {
            lights.back().intensity = glm::vec3(0);
        }
    }
    if (settings.solo > std::ssize(lights)) {
        throw UsageError(fmt::format("--solo {}: the list ends with light {}", settings.solo, lights.size()));
    }
    view.lightScale = displayScaleOf(listedLights(settings, scene, {}), scene);
}

}  // namespace

Camera resolveCamera(const CameraSettings& settings, const Bounds& sceneBounds, glm::dvec3 sceneOrigin) {
    Camera camera;
    camera.size = settings.size;
    camera.eye = settings.eye.value() - sceneOrigin;
    camera.forward = unitDirection(settings.target.value() - settings.eye.value(),
                                   "--eye and --target are the same point: move one of them");
    camera.right = levelRightOf(camera.forward);
    camera.up = glm::cross(camera.right, camera.forward);
    const float aspect = static_cast<float>(settings.size.x) / static_cast<float>(settings.size.y);
    camera.tanHalfFov = tanOfHalf(settings.fov) * glm::vec2(aspect, 1);
    // Reversed float depth loses nothing to a close near plane.
    const auto toTarget = static_cast<float>(glm::distance(settings.target.value(), settings.eye.value()));
    camera.nearDistance =
        sceneBounds.diagonal() * std::clamp(0.01F * toTarget / sceneBounds.diagonal(), 1e-8F, 1e-6F);
    return camera;
}

View resolveView(const Settings& settings, const Scene& scene) {
    View view{.camera = resolveCamera(settings.camera, scene.bounds, scene.origin),
              .moment = resolveMoment(settings.animation, scene)};
    view.camera.antialiased = settings.display.taa;
    if (settings.light.list.isOn()) {
        resolveList(settings.light, scene, view);
    } else {
        resolveLight(settings, scene, view);
    }
    return view;
}

}  // namespace penumbra
