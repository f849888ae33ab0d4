#include "scene/ground.h"

namespace penumbra {
namespace {

// With its first clip, unless that is a fall or a flight out of sight.
Bounds reachOf(const Scene& scene) {
    Bounds play;
    for (const glm::vec3 point : scene.assembly.pointsInPlay()) {
        play.add(point);
    }
    Bounds reach = scene.bounds;
    reach.add(play);
    const float limit = Assembly::maxSweep * scene.bounds.diagonal();
    // A clip may also stay in one place that is far from the rest pose.
    constexpr float farthestPlace = 100;
    const bool staysInSight =
        reach.diagonal() < limit || (play.diagonal() < limit && reach.diagonal() < farthestPlace * limit);
    return staysInSight ? reach : scene.bounds;
}

}  // namespace

void addGround(Scene& scene) {
    const Bounds reach = reachOf(scene);
    // A foot that dips a little must not leave a walker floating.
    const bool dives = scene.bounds.min.y - reach.min.y > 0.3F * scene.bounds.extent().y;
    // Just low enough not to flicker against a floor that the scene already has.
    const float y = (dives ? reach : scene.bounds).min.y - 2e-4F * scene.bounds.diagonal();
    // Wide enough for the whole shadow under a sun 15 degrees high.
    const float radius = reach.diagonal() + 3.75F * reach.extent().y;
    const Bounds plane{{-radius, y, -radius}, {radius, y, radius}};
    const auto first = static_cast<std::uint32_t>(scene.vertices.size());
    scene.meshes.push_back({static_cast<std::uint32_t>(scene.indices.size()), 6,
                            static_cast<std::uint32_t>(scene.materials.size()), plane});
    for (const int corner : {0, 4, 5, 1}) {
        scene.vertices.push_back({plane.corner(corner)});
    }
    scene.indices.insert(scene.indices.end(), {first, first + 1, first + 2, first, first + 2, first + 3});
    scene.materials.push_back({.name = "ground", .baseColor = glm::vec3(0.25F)});
    scene.bounds.add(plane);
}

}  // namespace penumbra
