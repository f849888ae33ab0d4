// Checkerboarding shades every other pixel, and packs those into a target of half the width.
#include "surface.h"

// It is 1 where this frame shades the odd pixels of a row.
int checkerParity(int row) {
#if TEMPORAL_CHECKERBOARD
    return (row + frame.phase) & 1;
#else
    return row & 1;
#endif
}

ivec2 pixelOfChecker(ivec2 texel) {
    return ivec2(2 * texel.x + checkerParity(texel.y), texel.y);
}

ivec2 checkerNoiseTexel(ivec2 pixel) {
#if TEMPORAL_CHECKERBOARD
    return pixel;
#else
    return pixel * ivec2(1, 4);  // Sterna's stretch keeps the noise even over every other pixel
#endif
}

// Visibility travels in the low byte of 1 / view distance, so that one read fetches both.
uint packVisibility(uint distanceBits, float lit) {
    return (distanceBits & ~0xFFu) | uint(lit * 255.0 + 0.5);
}

uvec4 packChecker(ivec2 pixel, float lit) {
    return uvec4(packVisibility(floatBitsToUint(inverseDistanceAt(pixel)), lit), 0u, 0u, 0u);
}

vec4 unpackVisibilities(uvec4 samples) {
    return vec4(samples & 0xFFu) / 255.0;
}

// The low byte is left in, since it is 3 parts in 100,000 at most.
vec4 unpackInverseDistances(uvec4 samples) {
    return uintBitsToFloat(samples);
}
