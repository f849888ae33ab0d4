#pragma once

#include <cstdint>
#include <vector>

#include "map/builder.h"
#include "scene/scene.h"

namespace penumbra {

// A scene's triangles, arranged for culling from the light. The largest stand alone, to be tested exactly.
// The rest form trees whose leaves are clusters of up to 128, and whose inner nodes are simplified copies of
// all that lies under them. Borders are never simplified, so nodes of any level fit together.
struct CasterTree {
    // Casters that one call can draw.
    struct Batch {
        int material = -1;            // of cut-outs; -1 for the opaque batches
        std::uint32_t firstDraw = 0;  // among the draws of one view
        std::uint32_t maxDraws = 0;
        std::uint32_t firstIndex = 0;  // of all its triangles, not simplified
        std::uint32_t indexCount = 0;
    };

    std::vector<glm::vec3> positions;
    std::vector<std::uint32_t> indices;  // of `positions`, or for cut-outs of the scene's vertices
    std::vector<glsl::CasterNode> nodes;
    std::vector<int> levelEnds;  // in `nodes`: the single triangles, then the roots, then their children...
    std::vector<Batch> batches;  // numbered as in bindings.h
};

CasterTree buildCasterTree(const Scene& scene);

}  // namespace penumbra
