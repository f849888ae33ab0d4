// Where taps lie, and the noise that rotates them from one pixel to the next, which trades banding for grain.
#include "surface.h"

struct Tap {
    vec2 offset;   // from the receiver, in light space
    float radius;  // the offset's length, were the light a disc
};

const Tap centreTap = {vec2(0.0), 0.0};

const float fullCircle = 6.2831853;
const float goldenAngle = 2.3999632;

// A rotation is a cosine and a sine.
vec2 rotationBy(float angle) {
    return vec2(cos(angle), sin(angle));
}

vec2 rotate(vec2 offset, vec2 rotation) {
    return offset.x * rotation + offset.y * vec2(-rotation.y, rotation.x);
}

// Jorge Jimenez, 2014. Every 3x3 pixels hold nine well-spread values from 0 to 1.
float interleavedGradientNoise(vec2 pixel) {
    return fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715))));
}

// White noise from 0 to 1 that repeats every 32 cells. A hash stands in for the papers' texture of random numbers.
float tiledNoise(ivec3 cell) {
    uint bits = uint((cell.x & 31) | (cell.y & 31) << 5 | (cell.z & 31) << 10) + 1u;
    for (int i = 0; i < 3; ++i) {
        bits *= 2654435769u;  // 2^32 over the golden ratio
        bits ^= bits >> 15;
    }
    return float(bits >> 8) / 16777216.0;
}

// Under temporal anti-aliasing, the pattern also turns by the golden angle in each frame. Its radii stay as they are:
// moving them too would take 2% off the error, but cost a third more registers.
vec2 rotationOfNoise(float noise) {
#if TEMPORAL_NOISE
    return rotationBy(fullCircle * fract(noise + float(frame.phase) * (goldenAngle / fullCircle)));
#else
    return rotationBy(fullCircle * noise);
#endif
}

// The pattern's rotation at a pixel. `texel` numbers the fragments that are being shaded.
vec2 noiseRotation(ivec2 pixel, float viewDistance, ivec2 texel) {
#if ROTATION_IGN
    return rotationOfNoise(interleavedGradientNoise(vec2(texel)));
#endif
#if ROTATION_TEXTURE
    return rotationOfNoise(tiledNoise(ivec3(texel, 0)));
#endif
#if ROTATION_WORLD
    // Cells are about a pixel wide, in sizes that double, so that they hold still as the camera moves.
    float pixelWidth = viewDistance * length(rigidRay(pixel)) * frame.pixelAngle;
    float cellSize = exp2(round(log2(max(pixelWidth, 1e-20))));
    const float offFaces = 0.37;  // keeps walls at round coordinates off the cells' faces
    vec3 cell = floor(worldPosition(pixel, viewDistance) / cellSize + offFaces);
    return rotationOfNoise(tiledNoise(ivec3(cell)));
#endif
#if !ROTATION_IGN && !ROTATION_TEXTURE && !ROTATION_WORLD
    return vec2(1.0, 0.0);
#endif
}

// One of `count` taps that cover the unit disc evenly, from its centre outward. `ringOffset` is from 0 to 1.
Tap unitDiscTap(int index, int count, float ringOffset) {
    Tap tap;
#if TABLED_PATTERN
    const vec2 searchPoints[SEARCH_TAPS] = SEARCH_POINTS;
    const vec2 filterPoints[FILTER_TAPS] = FILTER_POINTS;
    if (count == SEARCH_TAPS || count == FILTER_TAPS) {
        tap.offset = count == SEARCH_TAPS ? searchPoints[min(index, SEARCH_TAPS - 1)]
                                          : filterPoints[min(index, FILTER_TAPS - 1)];
        tap.radius = length(tap.offset);
        return tap;
    }
#endif
    // Vogel's spiral: each tap covers the same area, and lies a golden angle on from the last.
    tap.radius = sqrt((float(index) + ringOffset) / float(count));
    tap.offset = tap.radius * rotationBy(float(index) * goldenAngle);
    return tap;
}
