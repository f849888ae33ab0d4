// Half of the pixels, packed into a target of half the width.
#include "surface.glsl"

// 1 where this frame shades the odd pixels of a row.
int checkerParity(int row) {
#if TEMPORAL_CHECKERBOARD
    return (row + frame.phase) & 1;
#else
    return row & 1;
#endif
}

// Visibility travels in the low byte of the camera's depth, so that one gather fetches both.
uint packSample(float visibility, float depth) {
    return (floatBitsToUint(depth) & ~0xFFu) | uint(int(visibility * 255.0 + 0.5));
}

// From 0 to 255.
vec4 unpackVisibility(uvec4 samples) {
    return vec4(ivec4(samples & 0xFFu));
}

// The low byte is left in: it is 3 parts in 100,000 at most.
vec4 unpackDepth(uvec4 samples) {
    return uintBitsToFloat(samples);
}
