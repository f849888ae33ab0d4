// Steps 7 and 9. First lists the draws of the large casters, and asks about the tiles under the small ones.
// Once the large ones are in the map, it lists the small ones that they do not hide from the light.
#include "casters.glsl"

struct Draw {
    uint indexCount;
    uint instanceCount;
    uint firstIndex;
    uint baseVertex;
    uint baseInstance;
};

layout(std430, binding = DRAWS_BINDING) writeonly buffer Draws {
    Draw draws[];
};
layout(std430, binding = DRAW_COUNTS_BINDING) buffer DrawCounts {
    uint drawnTriangles;
    uint movingTriangles;
    uint drawCounts[];
};

// A node is an occluder if its box covers this many tiles for each triangle, or is too wide to test.
const float occluderTilesPerTriangle = 2.0;
const int maxTilesAcross = 20;

void listDraw(int cascade, CasterNode node, Box box) {
    Draw draw = Draw(node.indexCount, 1u, node.firstIndex, node.instance < 0 ? 0 : instances[node.instance].baseVertex, max(node.instance, 0));
    for (int layer = 0; layer < (LAYERED_MAP == 1 ? MAP_LAYERS : 1); ++layer) {
#if LAYERED_MAP
        if (box.high.w < fitted.cascades[cascade].layerStarts[layer] || box.low.w > fitted.cascades[cascade].layerEnds[layer]) continue;
#endif
        uint view = uint(layer * frame.cascadeCount + cascade);
        uint slot = atomicAdd(drawCounts[view * builder.batchCount + node.batch], 1u);
        draws[view * builder.drawsPerView + node.firstDraw + slot] = draw;
        atomicAdd(drawnTriangles, node.indexCount / 3u);
        if (node.batch >= builder.firstMovingBatch) atomicAdd(movingTriangles, node.indexCount / 3u);
    }
}

void main() {
    int index = nodeRange.x + int(gl_GlobalInvocationID.x);
    int cascade = int(gl_WorkGroupID.y);
    if (index >= nodeRange.y || candidates[candidateIndex(index)].state != selected) return;
    Box box = candidates[candidateIndex(index)].box;
    CasterNode node = nodes[index];
    Cascade fit = fitted.cascades[cascade];

    // Under one layer, another still matters unless it lies in the umbra. So does a caster before an occluder.
    float hiddenFrom = candidates[candidateIndex(index)].hiddenFrom;
    float radius = builder.spread * max(hiddenFrom - box.low.z, LAYERED_MAP == 1 ? box.high.z - fit.nearZ : 0.0);
    vec4 corners = (vec4(box.low.xy - radius, box.high.xy + radius) - fit.centre.xyxy) / (fit.texelSize * fit.tileSize).xyxy;
    corners = clamp((corners + 0.5) * OCCLUDER_TILES, 0.0, OCCLUDER_TILES - 0.5);
    ivec4 tiles = ivec4(corners);
    vec2 size = min(extentOf(box) / (fit.texelSize * fit.tileSize), 1.0) * OCCLUDER_TILES;
    bool tooWide = max(tiles.z - tiles.x, tiles.w - tiles.y) >= maxTilesAcross;
    bool occluder = node.batch == OPAQUE_BATCH && (tooWide || 3.0 * size.x * size.y > occluderTilesPerTriangle * float(node.indexCount));

    float farthest = tooWide ? huge : 0.0;
    float nearest = (hiddenFrom - fit.nearZ) / fit.depthRange - 4.0 * frame.depthStep;
    if (!occluder && !tooWide) {
        ivec2 tile = tiles.xy;
        do {
            int slot = (cascade * OCCLUDER_TILES + tile.y) * OCCLUDER_TILES + tile.x;
#if OCCLUDERS
            work.occluders[slot] = 1.0;
#else
            farthest = max(farthest, work.occluders[slot]);
#endif
        } while (farthest <= max(nearest, 0.0) && nextCell(tile, tiles));
    }
#if OCCLUDERS
    node.batch = OCCLUDER_BATCH;
    node.firstDraw = 0u;
    if (occluder) listDraw(cascade, node, box);
#else
    if (!occluder && farthest >= nearest) listDraw(cascade, node, box);
#endif
}
