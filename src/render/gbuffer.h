#pragma once

#include <cstddef>

#include "geometry/geometry.h"
#include "gl/passes.h"
#include "settings/view.h"

namespace penumbra {

// What the camera sees at each pixel's centre. Normals are in world space, turned to the camera's side,
// and stored as (n + 1) * 511 / 1023.
struct GBuffer {
    const gl::Texture& depth;
    const gl::Texture& faceNormals;  // alpha is 0 where the surface is translucent
    const gl::Texture& shadingNormals;
    const gl::Texture& albedos;              // the square root of the linear colour, and the mesh's faceting
    const gl::Texture& finishes;             // roughness, metalness, specular strength and ambient openness
    const gl::Texture* emissions = nullptr;  // if the scene has any
    const gl::Texture* translucencies = nullptr;  // likewise: the square root of the colour that passes
    const gl::Texture* stillDepth = nullptr;      // without what moves
    const gl::Texture* motionVectors = nullptr;
    std::size_t triangles = 0;
};

struct GBufferOptions {
    glm::vec2 jitter{0};
    bool keepStillDepth = false;
    // With the last frame's camera, motion vectors are drawn. The geometry must know its last pose.
    const Camera* lastCamera = nullptr;
};

GBuffer drawGBuffer(gl::Passes& passes, const Geometry& geometry, const Camera& camera,
                    const GBufferOptions& options);

}  // namespace penumbra
