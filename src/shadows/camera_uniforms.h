#pragma once

#include <vector>

#include "gl/passes.h"
#include "settings/view.h"

namespace penumbra {

// Those of shaders/render/camera.glsl.
inline std::vector<gl::Uniform> cameraUniforms(const Camera& camera, glm::vec2 jitter) {
    const glm::vec2 pixelSize = 2.0F * camera.tanHalfFov / glm::vec2(camera.size);
    const glm::mat3 rayFromPixel(pixelSize.x * camera.right, pixelSize.y * camera.up,
                                 camera.rayThrough(jitter));
    return {{"eye", camera.eye},
            {"rayFromPixel", glm::mat4(rayFromPixel)},
            {"nearDistance", camera.nearDistance}};
}

}  // namespace penumbra
