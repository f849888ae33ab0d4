// One placed copy of a model, as C++ fills it and as GLSL reads it.
#pragma once

#ifdef __cplusplus
#include <glm/mat3x4.hpp>
#include <glm/vec3.hpp>
namespace penumbra::glsl {
using glm::mat3x4, glm::vec3;
#endif

struct PlacedInstance {
    mat3x4 rows;  // of the matrix that takes its vertices to the world
    vec3 low;     // its box in the world
    float scale;  // the most that it stretches its model
    vec3 high;
    int baseVertex;
    int boxOnly;  // its parts may lie anywhere in that box
    int mirrored;
    int padding1;
    int padding2;
};

#ifdef __cplusplus
}  // namespace penumbra::glsl
#endif
