// One face of a listed lamp, as C++ fills it and as GLSL reads it.
#pragma once

#ifdef __cplusplus
#include <glm/mat4x4.hpp>
namespace penumbra::glsl {
using glm::mat4, glm::vec4, glm::uint;
#endif

struct AtlasFace {
    mat4 clipFromWorld;  // its w is the distance along the face's axis
    vec4 slot;           // its centre in the atlas's clip space, and half its size there
    vec4 clearance;      // a sphere in which nothing casts
    vec4 layerStarts;    // as distances along its axis
    vec4 layerEnds;
};

// One instance of a draw: some casters, on their way into one face.
struct FaceEntry {
    uint face;      // with a high bit if it is to be drawn only when some pixel reads it
    uint instance;  // of the scene's, if the casters are a model's
};

const uint onlyIfRead = 0x80000000u;

#ifdef __cplusplus
}  // namespace penumbra::glsl
#endif
