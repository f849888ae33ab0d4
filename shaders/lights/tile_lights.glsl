// For each tile of the screen, a bit for each lamp that lights some pixel of it.
#include "lamp_work.glsl"

layout(std430, binding = TILE_LIGHTS_BINDING) buffer TileLights {
    uint tileLights[];
};

uniform ivec2 tileCounts;
uniform int lightCount;

int wordsPerTile() {
    return (lightCount + 31) / 32;
}

int firstWordOf(ivec2 tile) {
    return (tile.y * tileCounts.x + tile.x) * wordsPerTile();
}
