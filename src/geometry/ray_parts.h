#pragma once

#include <cstdint>
#include <vector>

#include "host/penumbra_ray_tree.h"
#include "scene/scene.h"

namespace penumbra {

// The triangles of a shape that stop light, as the tree's builder asks for them. What it is given must
// outlive it.
class RayCasters {
public:
    // `imageAddresses` has one for each of the scene's textures.
    RayCasters(const Shape& shape, const std::vector<Material>& materials,
               const std::vector<std::uint32_t>& imageAddresses);

    // From now on, its vertices are where that puts them in the world.
    void place(const Placement& placement);

    std::size_t size() const { return triangles_.size(); }
    PenumbraTriangle operator()(std::uint32_t index) const;

private:
    struct Triangle {
        std::uint32_t firstIndex = 0;
        std::uint32_t material = 0;
    };

    const Shape& shape_;
    const std::vector<Material>& materials_;
    const std::vector<std::uint32_t>& imageAddresses_;
    std::vector<Triangle> triangles_;
    std::vector<glm::vec3> placed_;
};

// The texture's alpha.
PenumbraTexels packAlpha(const SceneTexture& texture);

// The parts of each, built on all cores.
std::vector<std::vector<PenumbraPackedPart>> packParts(const std::vector<RayCasters>& shapes);

}  // namespace penumbra
