// What every shadow shader knows of the frame, as C++ fills it and as GLSL reads it (std140).
// "Pixel" space is (x d, y d, d, 1), for a position (x, y) on the screen and a view distance d.
#pragma once

#include "bindings.h"

#ifdef __cplusplus
#include <glm/mat4x4.hpp>
namespace penumbra::glsl {
using glm::mat4, glm::vec2, glm::vec4;
#endif

struct ShadowConstants {
    mat4 worldFromPixel;
    mat4 lightFromPixel;
    mat4 pixelFromLight;
    mat4 lightPlaneFromWorld;
    mat4 previousPixelFromPixel;
    vec4 reachPlane;  // these three are LightSpace's
    vec4 layerPlane;
    vec4 layerStarts;

    // One cascade in each component, finest first, in light space and without the border.
    vec4 cascadeCenterX;
    vec4 cascadeCenterY;
    vec4 cascadeHalfWidth;
    vec4 cascadeHalfHeight;

    vec2 atlasSize;   // texels
    vec2 screenSize;  // pixels

    float spread;      // penumbra radius for each unit between blocker and receiver: tan(sun diameter / 2)
    float depthRange;  // the light-space depth that the map stores as 1
    float depthStep;   // the precision of stored depths
    float maxReach;    // the farthest that any blocker is from its receiver

    float coneRadius;  // of a spot light, in light space
    float nearDistance;
    float pixelAngle;  // a pixel's width at unit view distance
    float tileSize;    // texels

    int phase;  // frames, counted from 0 to 3 while there is history
    int historyValid;
    int viewIsStill;
    int padding;
};

#ifdef __cplusplus
}  // namespace penumbra::glsl
#else
layout(std140, binding = SHADOW_CONSTANTS_BINDING) uniform ShadowBlock {
    ShadowConstants frameBlock;
};
// Read once, up front: not every compiler lifts uniform reads out of loops.
ShadowConstants frame = frameBlock;
#endif
