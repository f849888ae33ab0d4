#include "app/window/light_editor.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "base/error.h"
#include "placement/listed_lights.h"
#include "placement/resolve_view.h"
#include "placement/scene_choices.h"

namespace penumbra {
namespace {

// What a new light gives the surface that it is meant for.
constexpr double usualLux = 2.5;
constexpr glm::dvec3 warmWhite{1, 0.8, 0.6};

}  // namespace

std::optional<PickedSurface> pickSurface(const FloatImage& depth, const Camera& camera,
                                         glm::dvec3 sceneOrigin, glm::vec2 place) {
    const auto onScreen = [&](glm::ivec2 pixel) { return glm::clamp(pixel, glm::ivec2(0), depth.size - 1); };
    const auto depthAt = [&](glm::ivec2 pixel) { return depth.at(onScreen(pixel).x, onScreen(pixel).y); };
    const auto fromEye = [&](glm::ivec2 pixel) {
        return glm::dvec3(camera.rayThrough(glm::vec2(pixel) + 0.5F)) * double{camera.nearDistance} /
               double{depthAt(pixel)};
    };
    const glm::ivec2 pixel = onScreen(place * glm::vec2(depth.size));
    if (depthAt(pixel) == 0) {
        return std::nullopt;
    }
    // By the side whose depth is the nearer to this pixel's, so as not to cross a silhouette.
    const auto tangent = [&](glm::ivec2 axis) {
        const bool after = std::abs(depthAt(pixel + axis) - depthAt(pixel)) <
                           std::abs(depthAt(pixel - axis) - depthAt(pixel));
        return after ? fromEye(pixel + axis) - fromEye(pixel) : fromEye(pixel) - fromEye(pixel - axis);
    };
    const glm::dvec3 normal = glm::normalize(glm::cross(tangent({1, 0}), tangent({0, 1})));
    return PickedSurface{sceneOrigin + glm::dvec3(camera.eye) + fromEye(pixel),
                         std::isfinite(glm::length(normal)) ? normal : -glm::normalize(fromEye(pixel)),
                         camera.nearDistance / depthAt(pixel)};
}

std::vector<ListedLight> LightEditor::lights() const {
    return listedLights(settings_.light, scene_, resolveMoment(settings_.animation, scene_));
}

void LightEditor::start() {
    settings_.light.list = {};
    const Light one = resolveView(settings_, scene_).light;
    ListedLight light{.kind = one.kind};
    if (one.kind == LightKind::Sun) {
        light.direction = one.towardLight;
        light.angle = settings_.light.sunAngle;
        light.intensity = usualLux;
    } else {
        light.position = scene_.origin + glm::dvec3(one.position);
        light.target = light.position - glm::dvec3(one.targetDistance * one.towardLight);
        light.color = warmWhite;
        light.intensity = usualLux * one.targetDistance * one.targetDistance;
        light.radius = one.radius;
        light.width = 2 * one.halfSize.x;
        light.height = 2 * one.halfSize.y;
        light.cone = settings_.light.spotCone;
    }
    settings_.light.list = LightList({light});
    settings_.light.solo = 0;
}

void LightEditor::change(std::size_t index, const ListedLight& light) {
    std::vector<ListedLight> all = lights();
    all.at(index) = light;
    settings_.light.list = LightList(std::move(all));
}

// A spot stays aimed at its target.
void LightEditor::move(std::size_t index, glm::dvec3 step) {
    ListedLight light = lights().at(index);
    light.follows = 0;
    light.position += step;
    if (light.target && (light.kind != LightKind::Spot || light.target == light.position)) {
        *light.target += step;
    }
    change(index, light);
}

void LightEditor::remove(std::size_t index) {
    std::vector<ListedLight> all = lights();
    all.erase(all.begin() + static_cast<std::ptrdiff_t>(index));
    settings_.light.list = LightList(std::move(all));
    const int number = static_cast<int>(index) + 1;
    int& solo = settings_.light.solo;
    solo = solo == number ? 0 : solo - (solo > number ? 1 : 0);
}

std::size_t LightEditor::addOver(const PickedSurface& surface, std::size_t selected) {
    std::vector<ListedLight> all = lights();
    if (all.size() == mostLights) {
        throw Error(fmt::format("the list has {} lights, which is the most", mostLights));
    }
    const bool copies = selected < all.size() && all[selected].kind != LightKind::Sun;
    const double height = copies ? 0.5 * reachOf(all[selected], scene_)
                                 : std::min(0.15 * surface.viewDistance, 0.1 * scene_.bounds.diagonal());
    ListedLight light =
        copies ? all[selected]
               : ListedLight{.color = warmWhite,
                             .intensity = usualLux * height * height / displayScaleOf(all, scene_),
                             .range = 5 * height,
                             .radius = height / 15};
    light.name.clear();
    light.follows = 0;
    light.position = surface.position + height * surface.normal;
    light.target = surface.position;
    all.push_back(light);
    const std::size_t index = all.size() - 1;
    settings_.light.list = LightList(std::move(all));
    settings_.light.solo = 0;
    return index;
}

}  // namespace penumbra
