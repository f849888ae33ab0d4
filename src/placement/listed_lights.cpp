#include "placement/listed_lights.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "base/error.h"
#include "placement/scene_choices.h"
#include "settings/setting_table.h"
#include "settings/view.h"

namespace penumbra {
namespace {

void takePlace(ListedLight& light, const Scene& scene, const Pose& pose) {
    const glm::dmat4 place = pose.worldFrom(scene.assembly.lights[light.follows - 1].place);
    const glm::dvec3 position = scene.origin + glm::dvec3(place[3]);
    light.position = std::isfinite(glm::length(position)) ? position : light.position;
    light.direction =
        std::isnormal(glm::length(place[2])) ? glm::normalize(glm::dvec3(place[2])) : glm::dvec3(0, 1, 0);
    light.target = light.position - reachOf(light, scene) * light.direction;
}

std::vector<ListedLight> lightsOfScene(const LightSettings& settings, const Scene& scene) {
    if (scene.assembly.lights.size() > mostLights) {
        throw UsageError(
            fmt::format("--lights scene: light {}: there are too many lights. {} has {}, and the most is {}",
                        mostLights + 1, scene.name, scene.assembly.lights.size(), mostLights));
    }
    const Setting& cone = *findSetting("spot-cone");
    const Pose atRest(scene.assembly.rig, {});
    std::vector<ListedLight> lights;
    for (const SceneLight& source : scene.assembly.lights) {
        ListedLight light{.kind = kindOf(source),
                          .name = source.name,
                          .follows = static_cast<int>(lights.size()) + 1,
                          .color = source.color,
                          .intensity = source.intensity,
                          .range = source.range,
                          .clearance = source.clearance,
                          .radius = settings.radius >= 0 ? settings.radius : source.radius,
                          .cone = std::clamp(source.coneDegrees, cone.min, cone.max),
                          .innerCone = std::clamp(source.innerConeDegrees, 0.0, cone.max)};
        // Its size must not change as it moves.
        takePlace(light, scene, atRest);
        light.radius = light.radius >= 0 ? light.radius : usualRadiusFraction * reachOf(light, scene);
        lights.push_back(std::move(light));
    }
    return lights;
}

}  // namespace

std::vector<ListedLight> listedLights(const LightSettings& settings, const Scene& scene, Moment moment) {
    std::vector<ListedLight> lights(settings.list.lights().begin(), settings.list.lights().end());
    if (settings.list.isOfScene()) {
        lights = lightsOfScene(settings, scene);
    }
    const Pose pose(scene.assembly.rig, moment);
    for (ListedLight& light : lights) {
        if (light.follows > 0 && light.follows <= std::ssize(scene.assembly.lights)) {
            takePlace(light, scene, pose);
        }
    }
    return lights;
}

double reachFrom(glm::dvec3 position, const Scene& scene) {
    const double height = position.y - scene.origin.y - scene.bounds.min.y;
    return height > 1e-4 * scene.bounds.diagonal() ? height : 0.1 * scene.bounds.diagonal();
}

double reachOf(const ListedLight& lamp, const Scene& scene) {
    const double reach = reachFrom(lamp.position, scene);
    const double range = std::min(lamp.range, 4.0 * scene.bounds.diagonal());
    return range > 0 ? std::clamp(reach, 0.1 * range, 0.6 * range) : reach;
}

float displayScaleOf(const std::vector<ListedLight>& lights, const Scene& scene) {
    constexpr double dimmestLux = 0.2;
    constexpr double brightestLux = 4;
    double suns = 0;
    std::vector<double> lamps{0};
    for (const ListedLight& light : lights) {
        const double strength = light.intensity * luminanceOf(light.color);
        if (light.kind == LightKind::Sun) {
            suns += strength;
        } else if (strength > 0) {
            lamps.push_back(strength / std::pow(reachOf(light, scene), 2));
        }
    }
    const auto median = lamps.begin() + std::ssize(lamps) / 2;
    std::ranges::nth_element(lamps, median);
    const double typical = std::max(suns, *median);
    return typical > 1e-30 ? static_cast<float>(std::clamp(typical, dimmestLux, brightestLux) / typical) : 1;
}

}  // namespace penumbra
