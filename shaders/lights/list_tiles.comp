// Turns the lamps of each tile into the tiles of each lamp, with an invocation for each tile.
#include "tile_lights.glsl"

layout(local_size_x = TILE_GROUP, local_size_y = TILE_GROUP) in;

layout(std430, binding = LAMP_TILES_BINDING) writeonly buffer LampTiles {
    uint lampTiles[];
};

// In tiles. A technique whose passes read their neighbours' results must run a little past where the lamp reaches.
uniform int margin;

void append(int lamp, ivec2 tile) {
    uint slot = atomicAdd(lamps[lamp].tileDraw.y, 1u);
    atomicAdd(lamps[lamp].pixelDispatch.z, 1u);
    atomicAdd(lamps[lamp].cellDispatch.z, 1u);
    lampTiles[lamps[lamp].tileDraw.w + slot] = uint(tile.x | tile.y << 16);
}

void main() {
    ivec2 tile = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(tile, tileCounts))) return;
    for (int word = 0; word < wordsPerTile(); ++word) {
        uint bits = 0u;
        for (int y = -margin; y <= margin; ++y) {
            for (int x = -margin; x <= margin; ++x) {
                bits |= tileLights[firstWordOf(clamp(tile + ivec2(x, y), ivec2(0), tileCounts - 1)) + word];
            }
        }
        for (; bits != 0u; bits &= bits - 1u) {
            int lamp = 32 * word + findLSB(bits);
            if (mayReach(lamp, tile)) append(lamp, tile);
        }
    }
}
