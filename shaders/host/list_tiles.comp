// Lists the tiles that need filtering. The file that follows defines needsFilter().
#include "shadow_constants.h"
#include "tile_list.glsl"

layout(local_size_x = TILE_GROUP, local_size_y = TILE_GROUP) in;

bool needsFilter(ivec2 tile);

shared uint listed[2];  // a bit for each invocation
shared uint firstSlot;

void main() {
    uint lane = gl_LocalInvocationIndex;
    if (lane < 2u) listed[lane] = 0u;
    barrier();
    ivec2 tile = ivec2(gl_GlobalInvocationID.xy);
    bool needed = all(lessThan(vec2(tile * TILE_PIXELS), frame.screenSize)) && needsFilter(tile);
    if (needed) atomicOr(listed[lane / 32u], 1u << (lane % 32u));
    barrier();

    // Padding to whole waves of 32 keeps each wave's tiles together on the screen, and the same on any GPU.
    const uint tilesPerWave = tilesPerGroup / 2u;
    uint count = uint(bitCount(listed[0]) + bitCount(listed[1]));
    uint padded = (count + tilesPerWave - 1u) / tilesPerWave * tilesPerWave;
    if (lane == 0u && count > 0u) {
        firstSlot = atomicAdd(tileCount, padded);
        atomicMax(tileGroups[1], (firstSlot + padded - 1u) / (tilesPerGroup * TILE_DISPATCH_WIDTH) + 1u);
    }
    barrier();
    uint before = uint(bitCount(listed[lane / 32u] & ((1u << (lane % 32u)) - 1u)) + (lane < 32u ? 0 : bitCount(listed[0])));
    if (needed) tiles[firstSlot + before] = uint(tile.x | tile.y << 16);
    if (lane >= count && lane < padded) tiles[firstSlot + lane] = noTile;
}
