#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "geometry/ray_tree.h"
#include "host/penumbra_ray_tree.h"
#include "scene/scene.h"

namespace penumbra {

// What a ray tree knows of a scene's materials. The scene must outlive it.
class RayMaterials {
public:
    // `addImage` puts a packed image in the tree, and returns its address.
    RayMaterials(const Scene& scene, TreeOf contents,
                 const std::function<std::uint32_t(PenumbraTexels)>& addImage);

    bool isInTree(std::uint32_t material) const;
    // Sets all of a corner but its position.
    void describeCorner(std::uint32_t material, const Vertex& vertex, std::uint32_t corner,
                        PenumbraTriangle& triangle) const;

private:
    const Scene& scene_;
    TreeOf contents_;
    std::vector<std::uint32_t> images_;  // of each material, or 0
    std::vector<glm::vec4> meanPaints_;  // of each textured pane that has no image
};

}  // namespace penumbra
