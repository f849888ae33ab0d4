#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "scene/scene.h"

namespace penumbra {

// Casts a few thousand rays to feel out a scene. It is quick to build, needs no Embree, and takes cut-outs
// as solid. The scene must outlive it.
class RayProbe {
public:
    struct Hit {
        float distance = 0;
        glm::vec3 normal{0};  // unit length, on the ray's side
        bool front = false;   // whether that is the side that the winding calls the front
    };

    explicit RayProbe(const Scene& scene);

    std::optional<Hit> cast(glm::vec3 origin, glm::vec3 direction) const;

private:
    // A leaf is a short run of triangles. An inner node's children are the next node and `second`.
    struct Node {
        Bounds bounds;
        std::uint32_t firstIndex = 0;
        std::uint32_t second = 0;
    };
    using Leaves = std::vector<Node>::iterator;

    void build(Leaves begin, Leaves end);
    void castAtLeaf(const Node& leaf, glm::vec3 origin, glm::vec3 direction, Hit& nearest) const;

    const Scene& scene_;
    std::vector<Node> nodes_;
};

}  // namespace penumbra
