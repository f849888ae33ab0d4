// Where taps lie, and what rotates them from one pixel to the next to trade banding for noise.
#include "surface.glsl"
#include "techniques/common.h"

layout(binding = SCREEN_ROTATIONS_UNIT) uniform sampler2D screenRotations;
layout(binding = WORLD_ROTATIONS_UNIT) uniform sampler3D worldRotations;

const float goldenAngle = 2.3999632;
// One caster close to a lamp widens the search of all that lies behind it, past the near blockers there.
const float lampCrowding = 0.7 * CUBE_MAP;

int rolled(int count) {
    return count + frame.zero;
}

// A tap count. llvmpipe runs the code of a branch that no pixel takes, but it does leave a loop whose count
// it cannot see. It also runs a body once more after its test fails, so the busiest loops test at their end,
// except where that costs a GPU registers.
int loopCount(int count) {
#ifdef SOFTWARE_RENDERER
    return rolled(count);
#else
    return count;
#endif
}

// The wait saves a GPU two thirds of its registers, and costs llvmpipe half as much time again.
float waitFor(float sum, float value) {
#ifdef SOFTWARE_RENDERER
    return value;
#else
    return value + min(sum, 0.0);
#endif
}

vec2 rotate(vec2 point, vec2 rotation) {
    return point.x * rotation + point.y * vec2(-rotation.y, rotation.x);
}

// Jorge Jimenez, 2014. Every 3x3 pixels hold nine well-spread values from 0 to 1.
float interleavedGradientNoise(vec2 pixel) {
    return fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715))));
}

// `texel` counts the fragments that are being shaded.
vec2 noiseRotation(Receiver receiver, ivec2 texel) {
#if ROTATION_IGN
    float angle = 6.2831853 * interleavedGradientNoise(vec2(texel));
    return vec2(cos(angle), sin(angle));
#elif ROTATION_TEXTURE
    return normalize(texelFetch(screenRotations, texel % textureSize(screenRotations, 0), 0).xy - 0.5);
#elif ROTATION_WORLD
    // Cells are about a pixel wide, in sizes that double, so that they hold still as the camera moves.
    vec3 world = worldPosition(receiver.pixel, receiver.viewDistance);
    float range = max(distance(world, frame.worldFromPixel[3].xyz) / frame.nearDistance, 1.0);
    float cellSize = frame.nearDistance * exp2(round(log2(range * frame.pixelAngle)));
    const float offFaces = 0.37;  // keeps walls at round coordinates off the cells' faces
    ivec3 cell = ivec3(floor(world / cellSize + offFaces));
    return normalize(texelFetch(worldRotations, cell & (textureSize(worldRotations, 0) - 1), 0).xy - 0.5);
#else
    return vec2(1.0, 0.0);
#endif
}

#ifdef SOFTWARE_RENDERER
// A sine costs llvmpipe as much as a tap, so each direction comes from the last.
vec2 lastTapDirection = vec2(0.0);
#endif

Tap roundTap(Receiver receiver, int index, int count, float radius) {
#ifdef FILTER_POINTS
    const vec2 searchPoints[SEARCH_TAPS] = SEARCH_POINTS;
    const vec2 filterPoints[FILTER_TAPS] = FILTER_POINTS;
    if (count == SEARCH_TAPS || count == FILTER_TAPS) {
        vec2 point = count == SEARCH_TAPS ? searchPoints[min(index, SEARCH_TAPS - 1)]
                                          : filterPoints[min(index, FILTER_TAPS - 1)];
        return Tap(rotate(point, receiver.rotation * radius), length(point) * radius);
    }
#endif
    // Vogel's spiral: each tap covers the same area, and lies a golden angle on from the last.
    float ring = sqrt((float(index) + receiver.ringOffset) / float(count));
#ifdef SOFTWARE_RENDERER
    lastTapDirection = index == 0 ? receiver.rotation : rotate(lastTapDirection, vec2(cos(goldenAngle), sin(goldenAngle)));
    return Tap(lastTapDirection * (ring * radius), ring * radius);
#else
    float angle = float(index) * goldenAngle;
    return Tap(rotate(ring * vec2(cos(angle), sin(angle)), receiver.rotation * radius), ring * radius);
#endif
}

Tap discTap(Receiver receiver, int index, int count, float radius) {
    Tap tap = roundTap(receiver, index, count, radius);
    return Tap(shapedOffset(receiver.kernelAxes, tap.offset), tap.radius);
}
