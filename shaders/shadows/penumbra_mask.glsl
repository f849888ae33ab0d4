// What the penumbra mask's passes share.
#include "lib/penumbra.glsl"

// Two channels of the mask say whether there is any shadow, and any light. What a search finds may
// spill into the cells around; what single pixels show stays in their own.
const float staysInCell = 0.25;
const float mayReachNeighbours = 1.0;

ivec2 middlePixel(ivec2 cell) {
    return cell * CELL_PIXELS + CELL_PIXELS / 2;
}

// Which pixel of each 2x2 an interleaved mask renews in this frame; diagonals first.
ivec2 interleavedOffset() {
    return ivec2(frame.phase & 1, (frame.phase ^ (frame.phase >> 1)) & 1);
}
