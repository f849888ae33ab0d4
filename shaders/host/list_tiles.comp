// Lists the tiles that need filtering. The file that follows defines needsFilter() and cornersSuffice().
#include "shadow_constants.h"
#include "tile_list.glsl"

layout(local_size_x = TILE_GROUP, local_size_y = TILE_GROUP) in;

bool needsFilter(ivec2 tile);
bool cornersSuffice(ivec2 tile);

// A bit for each invocation: two words for the tiles that are filtered whole, and two for their corners alone.
shared uint listed[4];
shared uint firstSlot;

uint listedBefore(uint lane, int word) {
    uvec2 below = uvec2(lane < 32u ? (1u << lane) - 1u : ~0u, lane < 32u ? 0u : lane < 64u ? (1u << (lane - 32u)) - 1u : ~0u);
    return uint(bitCount(listed[word] & below.x) + bitCount(listed[word + 1] & below.y));
}

void main() {
    const ivec2 tileQuads = ivec2(CHECKERBOARD == 1 ? 1 : 2, 2);
    const uint quadsPerTile = uint(tileQuads.x * tileQuads.y);
    uint lane = gl_LocalInvocationIndex;
    if (lane < 4u) listed[lane] = 0u;
    barrier();
    ivec2 tile = ivec2(gl_GlobalInvocationID.xy);
    bool needed = all(lessThan(vec2(tile * TILE_PIXELS), frame.screenSize)) && needsFilter(tile);
    bool corners = cornersSuffice(tile);
    if (needed) atomicOr(listed[(corners ? 2u : 0u) + lane / 32u], 1u << (lane % 32u));
    barrier();

    // Padding to whole waves of 32 keeps each wave's tiles together on the screen, and the same on any GPU.
    const uint quadsPerWave = quadsPerGroup / 2u;
    uint whole = quadsPerTile * listedBefore(64u, 0);
    uint count = whole + listedBefore(64u, 2);
    uint padded = (count + quadsPerWave - 1u) / quadsPerWave * quadsPerWave;
    if (lane == 0u && count > 0u) {
        firstSlot = atomicAdd(quadCount, padded);
        atomicMax(quadGroups[1], (firstSlot + padded - 1u) / (quadsPerGroup * TILE_DISPATCH_WIDTH) + 1u);
    }
    barrier();
    uint slot = firstSlot + (corners ? whole + listedBefore(lane, 2) : quadsPerTile * listedBefore(lane, 0));
    for (int i = 0; i < (!needed ? 0 : corners ? 1 : int(quadsPerTile)); ++i) {
        ivec2 origin = corners ? tile * TILE_PIXELS : 2 * (tile * tileQuads + ivec2(i % tileQuads.x, i / tileQuads.x));
        quads[slot + uint(i)] = packQuad(origin, corners);
    }
    if (count + lane < padded) quads[firstSlot + count + lane] = noQuad;
}
