// Lists the tiles that need filtering, with one invocation for each tile and 8x8 of them in a work group.
#include "tile_list.h"

#if HLSL
RWStructuredBuffer<uint> tileList : register(u6);
#else
layout(std430, binding = 6) buffer TileListBlock {
    uint tileList[];
};
#endif

#if CHECKERBOARD
const ivec2 quadsInTile = ivec2(1, 2);
#else
const ivec2 quadsInTile = ivec2(2, 2);
#endif

// A bit for each invocation. Two words mark the tiles that are filtered whole, and two those filtered at the corners.
shared uint listedBits[4];
const int wholeWords = 0;
const int cornerWords = 2;

shared uint groupsFirstSlot;

// How many tiles of one kind the invocations before this one have listed.
uint listedBefore(uint lane, int words) {
    uint low = lane < 32u ? (1u << lane) - 1u : ~0u;
    uint high = lane < 32u ? 0u : lane < 64u ? (1u << (lane - 32u)) - 1u : ~0u;
    return uint(bitCount(listedBits[words] & low) + bitCount(listedBits[words + 1] & high));
}

void listTilesPass(ivec2 tile) {
    uint lane = uint((tile.x & 7) + 8 * (tile.y & 7));
    if (lane < 4u) listedBits[lane] = 0u;
    GROUP_BARRIER();

    bool needed = false;
    bool corners = false;
    if (all(lessThan(tile, screenSizeOver(tilePixels)))) {
        needed = tileNeedsFilter(tile);
    }
    if (needed) {
        corners = cornersSuffice(tile);
        ATOMIC_OR(listedBits[uint(corners ? cornerWords : wholeWords) + lane / 32u], 1u << (lane % 32u));
    }
    GROUP_BARRIER();

    // Padding to whole waves of 32 keeps each wave's tiles together on the screen, and the same on any GPU.
    const uint quadsPerWave = 8u;
    uint quadsPerTile = uint(quadsInTile.x * quadsInTile.y);
    uint wholeQuads = quadsPerTile * listedBefore(64u, wholeWords);
    uint quads = wholeQuads + listedBefore(64u, cornerWords);
    uint paddedQuads = (quads + quadsPerWave - 1u) / quadsPerWave * quadsPerWave;
    if (lane == 0u && quads > 0u) {
        uint slot;
        ATOMIC_ADD(tileList[quadCountWord], paddedQuads, slot);
        ATOMIC_MAX(tileList[dispatchRowsWord], (slot + paddedQuads - 1u) / (quadsPerGroup * groupsPerRow) + 1u);
        groupsFirstSlot = slot;
    }
    GROUP_BARRIER();

    uint firstWord = firstQuadWord + groupsFirstSlot;
    if (corners) {
        tileList[firstWord + wholeQuads + listedBefore(lane, cornerWords)] = packQuad(tile * tilePixels, true);
    } else if (needed) {
        uint word = firstWord + quadsPerTile * listedBefore(lane, wholeWords);
        for (int i = 0; i < int(quadsPerTile); ++i) {
            ivec2 quad = tile * quadsInTile + ivec2(i % quadsInTile.x, i / quadsInTile.x);
            tileList[word + uint(i)] = packQuad(2 * quad, false);
        }
    }
    if (quads + lane < paddedQuads) tileList[firstWord + quads + lane] = noQuad;
}
