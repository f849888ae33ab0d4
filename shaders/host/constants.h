// The uniform block, as penumbra_constants.h fills it.
#ifdef __cplusplus
#pragma once
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
namespace penumbra::glsl {
using glm::vec2, glm::vec3, glm::vec4;
#endif

// Three rows of a matrix.
struct Rows {
    vec4 x;
    vec4 y;
    vec4 z;
};

// Pixel space is (x d, y d, d, 1), for a view distance d and a place (x, y) in pixels from the bottom left.
// Rigid space is the world, rotated so that the light shines along +z, and with a lamp at the origin.
struct Frame {
    Rows rigidFromPixel;
    Rows rigidFromWorld;
    Rows worldFromPixel;
    Rows previousPixelFromPixel;
    vec4 lightInPixels;  // a lamp's position, or the direction toward the sun, in pixel space
    vec4 descentPlane;   // gives a point's descent from its place in light space

    vec2 screenSize;              // pixels
    vec2 mapSize;                 // texels, of the whole atlas
    vec2 mapTiles;                // columns and rows of cascades in the atlas
    vec2 inverseDistanceFromNdc;  // a scale and an offset, from the camera's depth to 1 / view distance
    vec2 normalFromStored;        // a scale and an offset, from a texel of face normals to a unit vector
    vec2 rectangleShape;          // a rectangular lamp's half sides, over the radius of the disc that stands for it

    float spread;              // a penumbra's radius for each unit of distance from the blocker
    float maxBlockerDistance;  // in the whole scene
    float maxRadius;           // of any penumbra in the scene; never 0
    float pixelAngle;          // a pixel's width at a view distance of 1

    float lampUnit;    // the distance from a lamp at which light space has the world's scale
    float coneRadius;  // of a spot light, or half the side of a cube's face
    float sceneNearZ;  // the scene begins at this z
    float sceneDepth;

    float depthStep;     // between two depths that the map can store
    float cascadeBlend;  // the fraction of a cascade's far distance over which it fades into the next
    int cascadeCount;
    int zero;  // which no compiler can know; see rolled()

    int phase;  // counts frames from 0 to 255
    int historyValid;
    int viewIsStill;
    int objectsMoved;
};

// A box of light space, drawn into one tile of the atlas. Under a lamp, each face of a cube is one, and any
// that follow the faces are close-ups of the receivers that are nearest the camera.
struct Cascade {
    vec2 centre;
    vec2 texelSize;
    vec2 tileCentre;  // texels
    vec2 tileSize;    // texels
    float nearZ;
    float depthRange;
    vec2 servedDistances;  // the least and greatest view distance of the receivers whose casters it holds
    float biasTexel;       // the unit of the constant bias
    float highestCaster;   // as a descent
    float face;            // of a cube around the lamp
    float padding;
    vec4 layerStarts;  // the descent at which each layer of a layered map begins
    vec4 layerEnds;
};

struct MapLayout {
    vec4 splits;  // the view distance at which each cascade gives way to the next
    Cascade cascades[8];
};

// A lamp that is one of many; see penumbra_listed_lamp.h.
struct ListedLamp {
    float range;      // it lights nothing farther away
    float clearance;  // and nothing nearer casts a shadow from it
    int firstTile;    // of its own, in the list of all lamps' tiles
    int padding;
};

#ifdef __cplusplus
struct ShadowConstants {
    Frame frame;
    MapLayout map;
};

struct ListedConstants {
    Frame frame;
    MapLayout map;
    ListedLamp listed;
};
}  // namespace penumbra::glsl
#else
#if HLSL
cbuffer ShadowConstants : register(b0) {
#else
layout(std140, binding = 0) uniform ShadowConstants {
#endif
    Frame frame;
    MapLayout map;
#if LISTED_LAMP
    ListedLamp listed;
#endif
};

vec3 transformed(Rows rows, vec4 value) {
    return vec3(dot(rows.x, value), dot(rows.y, value), dot(rows.z, value));
}

// Returns the count, but hides it from the compiler, so that a loop stays rolled and saves registers.
int rolled(int count) {
    return count + frame.zero;
}

// The size of a target that has one texel for each `divisor` x `divisor` pixels, or texels of the map.
ivec2 screenSizeOver(int divisor) {
    return (ivec2(frame.screenSize) + divisor - 1) / divisor;
}

ivec2 mapSizeOver(int divisor) {
    return (ivec2(frame.mapSize) + divisor - 1) / divisor;
}

ivec2 clampedTo(ivec2 size, ivec2 texel) {
    return clamp(texel, ivec2(0), size - 1);
}
#endif
