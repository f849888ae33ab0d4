// Shades the listed quads, with one invocation for each of their pixels and 64 of those in a work group.
#include "mask.h"
#include "tile_list.h"

#if HLSL
#if PN_WEBGPU
StructuredBuffer<uint> tileList : register(t6);
#else
RWStructuredBuffer<uint> tileList : register(u6);
#endif
#else
layout(std430, binding = 6) readonly buffer TileListBlock {
    uint tileList[];
};
#endif

// What each invocation found. The corners of a tile interpolate one another's.
shared float shadedValues[64];
// Each invocation's quad waits here, where it holds no register during the filter.
shared uint waitingQuads[64];

// Which of its quad's four pixels an invocation shades.
ivec2 sideOf(uint lane) {
    return ivec2(lane & 1u, (lane >> 1) & 1u);
}

ivec2 pixelOf(uint quad, uint lane) {
    if (isCorners(quad)) return originOf(quad) + sideOf(lane) * (tilePixels - 1);
#if CHECKERBOARD
    return pixelOfChecker(originOf(quad) + sideOf(lane));
#else
    return originOf(quad) + sideOf(lane);
#endif
}

void storePixel(ivec2 pixel, float lit) {
#if CHECKERBOARD
    if ((pixel.x & 1) == checkerParity(pixel.y)) {
        STORE(checkerImage, ivec2(pixel.x >> 1, pixel.y), packChecker(pixel, lit));
    }
#else
    STORE(maskImage, pixel, vec4(lit, 0.0, 0.0, 1.0));
#endif
}

// A corner writes its own quarter of the tile.
void storeInterpolated(uint quad, uint lane) {
    uint first = lane & ~3u;
    vec4 corners = vec4(shadedValues[first + 2u], shadedValues[first + 3u], shadedValues[first + 1u],
                        shadedValues[first]);
    for (int i = 0; i < 4; ++i) {
        ivec2 inTile = 2 * sideOf(lane) + gatherOffset(i);
        storePixel(originOf(quad) + inTile, bilinear(corners, vec2(inTile) / float(tilePixels - 1)));
    }
}

void filterTilesPass(ivec2 invocation) {
    uint lane = uint(invocation.x) % (4u * quadsPerGroup);
    uint slot = uint(invocation.y) * groupsPerRow * quadsPerGroup + uint(invocation.x) / 4u;
    uint quad = noQuad;
    if (slot < tileList[quadCountWord]) quad = tileList[firstQuadWord + slot];
    waitingQuads[lane] = quad;

    float lit = 0.0;
    if (quad != noQuad) {
        ivec2 pixel = pixelOf(quad, lane);
#if CHECKERBOARD
        lit = shadePixel(pixel, checkerNoiseTexel(pixel));
#else
        lit = shadePixel(pixel, pixel);
#endif
    }
    shadedValues[lane] = lit;
    GROUP_BARRIER();

    quad = waitingQuads[lane];
    if (quad == noQuad) return;
    if (isCorners(quad)) {
        storeInterpolated(quad, lane);
    } else {
        storePixel(pixelOf(quad, lane), lit);
    }
}
