// One light of a list, as C++ fills it and as GLSL reads it.
#pragma once

#ifdef __cplusplus
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
namespace penumbra::glsl {
using glm::vec2, glm::vec3, glm::ivec4, glm::uvec3, glm::uvec4, glm::uint;
#endif

struct ListedLight {
    vec3 position;
    float range;
    vec3 intensity;  // in the units of the lit picture
    float kind;      // a LightKind
    vec3 axis;       // toward a sun, or against a lamp's beam
    float targetDistance;
    vec3 right;
    float clearance;
    vec3 size;  // half of a rectangle's sides, and a sphere's or a disc's radius, or the tangent of a sun's
    float padding;
    vec2 cosCone;  // where a spot's beam ends, and where it starts to fade
    vec2 morePadding;
};

// What a lamp has to do in this frame. The CPU says where it may reach, and the GPU finds where it does.
struct LampWork {
    ivec4 rectangle;       // its first column and row of tiles, and those past its last
    uvec4 tileDraw;        // the arguments of a draw with an instance for each of its tiles
    uvec3 pixelDispatch;   // of a dispatch of 8x8 invocations in a group, with one for each pixel
    uint facesInView;      // a bit for each
    uvec3 cellDispatch;    // of one with an invocation for each 4x4 pixels
    uint padding;
};

#ifdef __cplusplus
}  // namespace penumbra::glsl
#endif
