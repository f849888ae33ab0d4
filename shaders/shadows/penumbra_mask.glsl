// What the penumbra mask's passes share.
#include "lib/penumbra.glsl"

// The mask's green and blue say whether a cell has any shadow in it, and any light. A sparse search can miss
// either, so what one finds counts for the cells around too.
const float seenInCell = 0.25;
const float foundBySearch = 1.0;

ivec2 middlePixel(ivec2 cell) {
    return cell * CELL_PIXELS + CELL_PIXELS / 2;
}

// Which pixel of each 2x2 an interleaved mask renews in this frame; diagonals first.
ivec2 interleavedOffset() {
    return ivec2(frame.phase & 1, (frame.phase ^ (frame.phase >> 1)) & 1);
}
