#pragma once

#include <cstdint>
#include <vector>

#include "render/wall_grid.h"

namespace penumbra {

// What each probe sees. None of it depends on the light, so it is traced once for a scene.
// The words are laid out as shaders/render/ambient reads them.
struct ProbeRays {
    static constexpr int raysPerProbe = 40;
    static constexpr std::uint32_t sky = 0xFFFFFFFF;

    ProbeRays(const WallGrid& grid, const RayScene& scene);

    // A patch is one side of the surfaces in a probe's cell: (a node just off it, its normal, its albedo,
    // the nearest probe that sees it).
    std::vector<glm::uvec4> patches;
    // Probe after probe: (the patch that the ray meets or `sky`, its direction).
    std::vector<glm::uvec2> rays;
    // For each probe: its six clearances in five bits each, and above them how surely it is buried, 0 to 2.
    std::vector<std::uint32_t> surroundings;
};

}  // namespace penumbra
