// The passes of a listed lamp run only over the tiles of the screen that it reaches.
#include "constants.h"

const int lampTilePixels = 32;

// Each has its column in the low half, and its row in the high half.
#if HLSL
Buffer<uint4> lampTiles : register(t5);
#else
layout(binding = 5) uniform usamplerBuffer lampTiles;
#endif

// A dispatch covers one tile in x and y, and has a layer in z for each. An invocation stands for `pixels` x `pixels`.
ivec2 invocationOnScreen(uvec3 id, int pixels) {
#if HLSL
    uint tile = lampTiles.Load(listed.firstTile + int(id.z)).x;
#else
    uint tile = texelFetch(lampTiles, listed.firstTile + int(id.z)).x;
#endif
    return ivec2(tile & 0xFFFFu, tile >> 16) * (lampTilePixels / pixels) + ivec2(id.xy);
}
