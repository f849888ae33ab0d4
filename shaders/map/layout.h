// Where the shadow map lies. The GPU fits it each frame, and techniques read it as a uniform block.
#pragma once

#include "bindings.h"

#ifdef __cplusplus
#include <glm/mat4x4.hpp>
namespace penumbra::glsl {
using glm::mat4, glm::vec2, glm::vec3, glm::vec4;
#endif

// A box of light space, drawn into one tile of the map.
struct Cascade {
    vec2 centre;
    vec2 texelSize;
    vec2 tileCentre;   // in the atlas, in texels
    vec2 tileSize;
    float nearZ;       // stored as 0
    float depthRange;  // stored as 1
    vec2 served;       // the least and greatest view distance of the receivers whose casters it holds
    vec3 pivot;        // a point of the world about which the texels turn with the sun
    float biasTexel;   // the constant bias is in these: the longer side, or the one that casters were simplified for
    vec4 layerStarts;  // the descent at which each layer begins; see LightSpace
    vec4 layerEnds;
};

struct MapLayout {
    vec4 splits;  // the view distance at which each cascade ends
    Cascade cascades[CUBE_FACES];
};

#ifdef __cplusplus
}  // namespace penumbra::glsl
#endif
