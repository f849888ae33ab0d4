// A technique's last pass, over the listed tiles. The file that follows defines visibility().
#include "shade_pixel.glsl"
#include "tile_list.glsl"

layout(local_size_x = groupInvocations) in;

#if CHECKERBOARD
layout(binding = OUTPUT_IMAGE_UNIT, r32ui) writeonly uniform uimage2D mask;
#else
layout(binding = OUTPUT_IMAGE_UNIT, r8) writeonly uniform image2D mask;
#endif

void main() {
    uint inTile = gl_LocalInvocationIndex % (tileTexels.x * tileTexels.y);
    uint group = gl_WorkGroupID.y * TILE_DISPATCH_WIDTH + gl_WorkGroupID.x;
    uint slot = group * tilesPerGroup + gl_LocalInvocationIndex / (tileTexels.x * tileTexels.y);
    uint tile = slot < tileCount ? tiles[slot] : noTile;
    if (tile == noTile) return;
    ivec2 texel = ivec2(uvec2(tile & 0xFFFFu, tile >> 16) * tileTexels + uvec2(inTile % tileTexels.x, inTile / tileTexels.x));
#ifdef COUNTS_COMPUTE_SHADER
    countedTexel = texel;
#endif
    ivec2 pixel = pixelOfTexel(texel);
    imageStore(mask, texel, encodeMask(pixel, shadePixel(pixel)));
}
