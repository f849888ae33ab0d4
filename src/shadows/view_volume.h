#pragma once

#include <glm/vec2.hpp>

#include "base/image.h"
#include "gl/passes.h"
#include "shadows/light_space.h"
#include "views/view.h"

namespace penumbra {

// Light-space bounds of the part of the scene's box that the camera has within `distance`. May be empty.
Bounds frustumBounds(const Camera& camera, float distance, const Bounds& scene, const LightSpace& space);

// The range of view distances in each tile of the screen.
class VisibleDepths {
public:
    // Waits for the GPU, to read the tiles back.
    VisibleDepths(gl::Passes& passes, const gl::Texture& depth, const Camera& camera);

    // Nearest and farthest; (0, 0) when there is only sky.
    glm::vec2 range() const { return range_; }
    // Light-space bounds of the surfaces seen within `distance`. May be empty.
    Bounds bounds(float distance, const LightSpace& space) const;

private:
    Camera camera_;
    Image<glm::vec2> tiles_;
    glm::vec2 range_{0};
};

}  // namespace penumbra
