// The pixels that need a technique's filter, four at a time, behind the arguments of their own dispatch.
#include "bindings.h"

layout(std430, binding = TILE_LIST_BINDING) buffer TileList {
    uint quadGroups[3];
    uint quadCount;
    uint quads[];
};

const uint quadsPerGroup = 16u;
const uint noQuad = ~0u;

// A quad is the 2x2 texels of the mask from this one, or the corners of the tile that begins at this pixel.
// Either is even, which leaves a bit to say which.
uint packQuad(ivec2 origin, bool corners) {
    return uint(origin.x | origin.y << 16) | (corners ? 1u : 0u);
}

ivec2 originOf(uint quad) {
    return ivec2(quad & 0xFFFEu, quad >> 16);
}

bool isCorners(uint quad) {
    return (quad & 1u) != 0u;
}
