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
    const gl::Texture& faceNormals;
    const gl::Texture& shadingNormals;
    const gl::Texture& albedos;               // the square root of the linear colour, and the mesh's faceting
    const gl::Texture* emissions = nullptr;   // if the scene has any
    const gl::Texture* stillDepth = nullptr;  // without what moves
    std::size_t triangles = 0;
};

GBuffer drawGBuffer(gl::Passes& passes, const Geometry& geometry, const Camera& camera, bool keepStillDepth);

}  // namespace penumbra
