// What the penumbra mask's passes share.
#include "lib/penumbra.glsl"

// The mask's green and blue say whether a cell has any shadow in it, and any light. A sparse search can miss
// either, so what one finds counts for the cells around too.
const float seenInCell = 0.25;
const float foundBySearch = 1.0;

// Alpha is the view distance, over sixteen doublings, so that the blur needs no second texture.
const float tenPercentFarther = log2(1.1) / 16.0;

float encodeDistance(float viewDistance) {
    return viewDistance > 0.0 ? log2(viewDistance / frame.nearDistance) / 16.0 : 1.0;
}

float decodeDistance(float stored) {
    return frame.nearDistance * exp2(16.0 * stored);
}

// Which pixel of each 2x2 an interleaved mask renews in this frame; diagonals first.
ivec2 interleavedOffset() {
    return ivec2(frame.phase & 1, (frame.phase ^ (frame.phase >> 1)) & 1);
}
