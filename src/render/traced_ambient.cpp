#include "render/traced_ambient.h"

#include <algorithm>

namespace penumbra {
namespace {

// The instances that some clip moves by more than a little of their own size. A swaying tree is not one.
std::vector<std::size_t> wanderersOf(const Assembly& assembly) {
    constexpr int moments = 12;
    constexpr int mostClips = 16;
    constexpr float mostSway = 0.05F;
    const Pose rest(assembly.rig, {});
    std::vector<std::size_t> staying;
    std::vector<Bounds> homes(assembly.instances.size());
    for (std::size_t i = 0; i < homes.size(); ++i) {
        if (assembly.instances[i].moves) {
            staying.push_back(i);
            homes[i] = Placement(assembly, assembly.instances[i], rest).bounds();
        }
    }
    std::vector<std::size_t> wanderers;
    const int clips = std::min(static_cast<int>(assembly.rig.clips.size()), mostClips);
    for (int sample = 0; sample < clips * moments && !staying.empty(); ++sample) {
        const int clip = sample / moments;
        const Pose pose(assembly.rig,
                        {clip, durationOf(assembly.rig, clip) * (sample % moments) / (moments - 1)});
        const auto strays = std::stable_partition(staying.begin(), staying.end(), [&](std::size_t i) {
            const Bounds box = Placement(assembly, assembly.instances[i], pose).bounds();
            return std::max(glm::distance(box.min, homes[i].min), glm::distance(box.max, homes[i].max)) <=
                   mostSway * homes[i].diagonal();
        });
        wanderers.insert(wanderers.end(), strays, staying.end());
        staying.erase(strays, staying.end());
    }
    return wanderers;
}

}  // namespace

AmbientPose ambientPoseFor(const Scene& scene, Moment moment) {
    const std::vector<Instance>& instances = scene.assembly.instances;
    const bool anyMoves = !instances.empty() && instances.back().moves;
    return anyMoves && moment.clip != Moment::atRest ? AmbientPose::InPlay : AmbientPose::AtRest;
}

TracedAmbient traceAmbient(const Scene& scene, AmbientPose pose, std::stop_token stop) {
    RayScene rays(scene, RayScene::Build::ForFewRays, {}, std::move(stop));
    WallGrid grid(scene, rays);
    const std::vector<std::size_t> wanderers =
        pose == AmbientPose::InPlay ? wanderersOf(scene.assembly) : std::vector<std::size_t>();
    if (!wanderers.empty()) {
        const glm::vec3 meanAlbedo = grid.meanAlbedo;  // the exposure must not jump as play begins
        rays.leaveOut(wanderers);
        grid = WallGrid(scene, rays);
        grid.meanAlbedo = meanAlbedo;
    }
    ProbeRays probeRays(grid, rays);
    return {pose, std::move(grid), std::move(probeRays)};
}

}  // namespace penumbra
