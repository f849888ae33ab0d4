// The tiles of the screen that need a technique's filter, behind the arguments of their own dispatch.
#include "bindings.h"

layout(std430, binding = TILE_LIST_BINDING) buffer TileList {
    uint tileGroups[3];
    uint tileCount;
    uint tiles[];  // x in the low half, and y in the high
};

const uint noTile = ~0u;
const uint groupInvocations = 64u;
const uvec2 tileTexels = uvec2(CHECKERBOARD == 1 ? TILE_PIXELS / 2 : TILE_PIXELS, TILE_PIXELS);
const uint tilesPerGroup = groupInvocations / (tileTexels.x * tileTexels.y);
