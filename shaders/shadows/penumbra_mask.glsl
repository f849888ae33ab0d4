// What the penumbra mask's passes share.
#include "lib/surface.glsl"

// The radius is kept as the square root of its share of the widest, so that eight bits resolve contacts.
float encodeRadius(float radius) {
    return sqrt(radius / max(frame.spread * frame.maxReach, 1e-30));
}

float decodeRadius(float stored) {
    return stored * stored * frame.spread * frame.maxReach;
}

// The pixel for which a texel of the mask searches.
ivec2 searchedPixel(ivec2 texel) {
#if MASK_RESOLUTION_INTERLEAVED
    return onScreen(texel);
#else
    return onScreen(texel * MASK_DIVISOR + MASK_DIVISOR / 2);
#endif
}

// Which pixel of each 2x2 an interleaved mask renews in this frame; diagonals first.
ivec2 interleavedOffset() {
    return ivec2(frame.phase & 1, (frame.phase ^ (frame.phase >> 1)) & 1);
}
