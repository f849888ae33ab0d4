// Step 10. The farthest depth in each tile that a small caster has asked about.
#include "builder.glsl"
#include "host/textures.h"

layout(local_size_x = TILE_GROUP, local_size_y = TILE_GROUP) in;

void main() {
    int cascade = int(gl_GlobalInvocationID.y) / OCCLUDER_TILES;
    int slot = int(gl_GlobalInvocationID.y * OCCLUDER_TILES + gl_GlobalInvocationID.x);
    ivec2 tile = ivec2(gl_GlobalInvocationID.xy) % OCCLUDER_TILES;
    ivec2 side = ivec2(fitted.cascades[cascade].tileSize);
    ivec2 corner = ivec2(fitted.cascades[cascade].tileCentre - 0.5 * fitted.cascades[cascade].tileSize);
    ivec2 first = corner + tile * side / OCCLUDER_TILES;
    ivec2 end = corner + ((tile + 1) * side + OCCLUDER_TILES - 1) / OCCLUDER_TILES;
    if (work.occluders[slot] == 0.0) return;

    // One layer that covers the tile is enough, and one empty texel rules a layer out.
    float farthest = 1.0;
    for (int layer = 0; layer < (LAYERED_MAP == 1 ? MAP_LAYERS : 1) && farthest == 1.0; ++layer) {
        farthest = 0.0;
        for (int y = first.y; y < end.y && farthest < 1.0; y += 2) {
            for (int x = first.x; x < end.x; x += 2) {
                vec4 depths = gatherMap(ivec2(x, y), layer);
                farthest = max(farthest, max(max(depths.x, depths.y), max(depths.z, depths.w)));
            }
        }
    }
    work.occluders[slot] = farthest;
}
