// Step 12. For each tile of the map, the least depth and descent of any caster that may shade it. They bound the
// blocker search. A tile takes in its neighbours, so that interpolated values are bounds too.
#include "builder.glsl"

layout(location = 0) out vec2 nearest;

void main() {
    vec2 place = gl_FragCoord.xy / SEARCH_BOUNDS_TILES;
    int cascade = cascadeOfTile(floor(place));
    Cascade fit = fitted.cascades[cascade];
    Box receivers = work.cascades[cascade].receivers;
    vec2 size = fit.texelSize * fit.tileSize;
    vec2 position = fit.centre + (fract(place) - 0.5) * size;
    ivec4 cells = gridCells(receivers, position - size / SEARCH_BOUNDS_TILES, position + size / SEARCH_BOUNDS_TILES);

    uvec2 bits = uvec2(ordered(-receivers.high.z), ordered(-receivers.high.w));
    for (int level = 0; level <= 2; ++level, cells >>= 2) {
        for (int y = cells.y; y <= cells.w; ++y) {
            for (int x = cells.x; x <= cells.z; ++x) {
                ivec2 cell = ivec2(x, y);
                int slot = gridIndex(cascade, level, cell);
                bits = max(bits, uvec2(work.grid[slot].nearestCaster, work.grid[slot].highestCaster));
            }
        }
    }
    nearest = -vec2(unordered(bits.x), unordered(bits.y));
}
