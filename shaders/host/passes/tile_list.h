// The tile list holds the pixels that need a technique's filter, in quads of four. Shading only those keeps every
// lane of a wave busy.

// Words 0 to 2 are the arguments of the dispatch that shades the quads, word 3 counts the quads, and they follow.
// Before each frame, the first four words must be 64, 0, 1 and 0.
const uint dispatchRowsWord = 1u;
const uint quadCountWord = 3u;
const uint firstQuadWord = 4u;

const int tilePixels = 4;
const uint quadsPerGroup = 16u;
// The dispatch is in rows of this many work groups, since one row may have only 65,535.
const uint groupsPerRow = 64u;
const uint noQuad = ~0u;

// A quad is the 2x2 texels of the target from `origin`, or the four corners of the tile that begins at that pixel.
// Either origin is even, which leaves a bit to say which.
uint packQuad(ivec2 origin, bool corners) {
    return uint(origin.x | origin.y << 16) | (corners ? 1u : 0u);
}

ivec2 originOf(uint quad) {
    return ivec2(quad & 0xFFFEu, quad >> 16);
}

bool isCorners(uint quad) {
    return (quad & 1u) != 0u;
}
