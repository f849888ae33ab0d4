// The passes of a listed lamp run only over the tiles of the screen that it reaches.
#include "constants.h"
#include "porting.h"

const int lampTilePixels = 32;

// Each has its column in the low half, and its row in the high half.
#if HLSL
#if PN_WEBGPU
StructuredBuffer<uint> lampTiles : register(t5);
#else
Buffer<uint4> lampTiles : register(t5);
#endif
#else
#if PN_WEBGPU
layout(std430, binding = 5) readonly buffer LampTilesBlock {
    uint lampTiles[];
};
#else
layout(binding = 5) uniform usamplerBuffer lampTiles;
#endif
#endif

// A dispatch covers one tile in x and y, and has a layer in z for each. An invocation stands for `pixels` x `pixels`.
ivec2 invocationOnScreen(uvec3 id, int pixels) {
    uint tile = BUFFER_ITEM(lampTiles, listed.firstTile + int(id.z)).x;
    return ivec2(tile & 0xFFFFu, tile >> 16) * (lampTilePixels / pixels) + ivec2(id.xy);
}
