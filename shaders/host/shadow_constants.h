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
    mat4 previousPixelFromPixel;
    vec4 lightInPixels;  // a lamp's position, or the direction toward the sun

    mat4 rigidFromWorld;  // these five are LightSpace's
    mat4 affineFromPixel;
    vec4 descentPlane;
    vec2 rectShape;
    float lampUnit;
    int objectsMoved;

    vec2 atlasSize;   // texels
    vec2 screenSize;  // pixels

    float spread;      // penumbra radius for each unit between blocker and receiver: tan(sun diameter / 2)
    float sceneNearZ;
    float depthStep;   // between stored depths
    float maxRadius;   // of any penumbra in the scene; never 0

    float coneRadius;  // of a spot light, or half the side of a face; in light space
    float nearDistance;
    float pixelAngle;  // a pixel's width at unit view distance
    float tileSize;    // texels

    float cascadeBlend;  // these are the settings of the same names
    float biasConstant;
    float biasSlope;
    float biasSlopeCap;
    float biasNormal;
    float biasCone;
    float sceneDepth;
    int cascadeCount;

    int phase;  // frames, counted from 0 to 3 while there is history
    int historyValid;
    int viewIsStill;
    int zero;  // which no compiler can know
};

#ifdef __cplusplus
}  // namespace penumbra::glsl
#else
layout(std140, binding = SHADOW_CONSTANTS_BINDING) uniform ShadowBlock {
    ShadowConstants frameBlock;
};
#ifdef SOFTWARE_RENDERER
// llvmpipe lifts no uniform read out of a loop. On a GPU this copy would spill scalar registers.
ShadowConstants frame = frameBlock;
#else
#define frame frameBlock
#endif
#endif
