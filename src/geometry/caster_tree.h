#pragma once

#include <cstdint>
#include <vector>

#include "map/builder.h"
#include "scene/scene.h"

namespace penumbra {

// A scene's triangles, arranged for culling from the light. The largest stand alone, to be tested exactly.
// The rest form trees whose leaves are clusters of up to 128, and whose inner nodes are simplified copies of
// all that lies under them. Borders are never simplified, so nodes of any level fit together.
//
// A model's nodes are repeated for each instance, so it has few: each is a whole tree's triangles, with one
// child that is less simplified.
struct CasterTree {
    struct Range {
        std::uint32_t firstIndex = 0;
        std::uint32_t indexCount = 0;
        int instance = -1;
        Bounds bounds;  // in the world, unless it is an instance's
    };

    // Casters that one call can draw.
    struct Batch {
        int material = -1;  // of cut-outs; -1 for the opaque batches
        bool instanced = false;
        bool moving = false;
        std::uint32_t leaves = 0;
        std::uint32_t firstDraw = 0;  // of instances: among one view's draws, of which each leaf has one
        // All its triangles, not simplified, by patch. Unless it is of instances, these follow one another.
        std::vector<Range> whole;

        std::size_t indexCount() const;
    };

    std::vector<glm::vec3> positions;
    std::vector<std::uint32_t> indices;  // of `positions`; for cut-outs and models, of their own vertices
    std::vector<glsl::CasterNode> nodes;
    std::vector<int> levelEnds;  // in `nodes`: the single triangles, then the roots, then their children...
    std::vector<Batch>
        batches;  // numbered as in bindings.h, with the instances last, and the moving ones last of those
};

CasterTree buildCasterTree(const Scene& scene);

}  // namespace penumbra
