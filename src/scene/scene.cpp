#include "scene/scene.h"

#include <algorithm>

#include <fmt/format.h>

namespace penumbra {
namespace {

void forEachInstanceBox(const Scene& scene, bool moving, Moment moment,
                        const std::function<void(const Bounds&)>& visit) {
    const Pose pose(scene.assembly.rig, moment);
    for (const Instance& instance : scene.assembly.instances) {
        if (instance.moves != moving) {
            continue;
        }
        const Placement placement(scene.assembly, instance, pose);
        Bounds box = placement.bounds();
        // That box is loose. The scene's own holds all that is at rest, and a pose must be measured.
        if (moment.clip == Moment::atRest) {
            box = {glm::max(box.min, scene.bounds.min), glm::min(box.max, scene.bounds.max)};
        } else if (scene.assembly.deforms(instance)) {
            box = {};
            for (std::size_t vertex = 0; vertex < placement.model.vertices.size(); ++vertex) {
                box.add(glm::vec3(placement.position(vertex)));
            }
        }
        visit(box);
    }
}

}  // namespace

std::string LoadReport::solidCutOutWarning() const {
    if (solidCutOuts.empty()) {
        return "";
    }
    return fmt::format(
        "The texture {}{} could not be read, so any holes in it are lost and its shadow is solid. These are "
        "not "
        "the figures of the scene as it was made: convert the texture to PNG, and measure again.",
        solidCutOuts.front(),
        solidCutOuts.size() > 1 ? fmt::format(" (with {} more)", solidCutOuts.size() - 1) : "");
}

bool Scene::letsLightThrough() const {
    return std::ranges::any_of(
        materials, [](const Material& material) { return material.hasGlass() || material.translucency > 0; });
}

void Scene::forEachBox(const std::function<void(const Bounds&)>& visit, Moment moment) const {
    forEachStillBox(visit);
    forEachMovingBox(visit, moment);
}

void Scene::forEachStillBox(const std::function<void(const Bounds&)>& visit) const {
    for (std::size_t triangle = 0; triangle < indices.size() / 3; ++triangle) {
        visit(boundsOfTriangle(triangle));
    }
    forEachInstanceBox(*this, false, {}, visit);
}

void Scene::forEachMovingBox(const std::function<void(const Bounds&)>& visit, Moment moment) const {
    forEachInstanceBox(*this, true, moment, visit);
}

}  // namespace penumbra
