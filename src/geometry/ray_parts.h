#pragma once

#include <cstdint>
#include <vector>

#include "geometry/ray_materials.h"

namespace penumbra {

// The triangles of a shape that are in a tree, as the tree's builder asks for them. What it is given must
// outlive it.
class RayCasters {
public:
    RayCasters(const Shape& shape, const RayMaterials& materials);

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
    const RayMaterials& materials_;
    std::vector<Triangle> triangles_;
    std::vector<glm::vec3> placed_;
};

// The parts of each, built on all cores.
std::vector<std::vector<PenumbraPackedPart>> packParts(const std::vector<RayCasters>& shapes);

}  // namespace penumbra
