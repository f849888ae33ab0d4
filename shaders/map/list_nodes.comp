// Step 7. Lists each selected node for the layers that it reaches, and reserves room for its indices. Large nodes are
// occluders, which are drawn first. The others ask about the tiles under them, to learn whether those hide them.
#include "casters.glsl"
#include "draw_lists.glsl"

// A node is an occluder if its box covers this many tiles for each triangle, or is too wide to test.
const float occluderTilesPerTriangle = 2.0;
const int maxTilesAcross = 20;

// Under one layer, another still matters unless it lies in the umbra. So does a caster before an occluder.
ivec4 tilesUnder(Candidate candidate, Cascade fit) {
    Box box = candidate.box;
    float radius = builder.spread * max(candidate.hiddenFrom - box.low.z, LAYERED_MAP == 1 ? box.high.z - fit.nearZ : 0.0);
    vec4 corners = (vec4(box.low.xy - radius, box.high.xy + radius) - fit.centre.xyxy) / (fit.texelSize * fit.tileSize).xyxy;
    return ivec4(clamp((corners + 0.5) * OCCLUDER_TILES, 0.0, OCCLUDER_TILES - 0.5));
}

void askAbout(int cascade, ivec4 tiles) {
    for (int y = tiles.y; y <= tiles.w; ++y) {
        for (int x = tiles.x; x <= tiles.z; ++x) {
            work.occluders[(cascade * OCCLUDER_TILES + y) * OCCLUDER_TILES + x] = 1.0;
        }
    }
}

void main() {
    int index = nodeRange.x + int(gl_GlobalInvocationID.x);
    int cascade = int(gl_WorkGroupID.y);
    if (index >= nodeRange.y || candidates[candidateIndex(index)].state != selected) return;
    Candidate candidate = candidates[candidateIndex(index)];
    CasterNode node = nodes[index];
    Cascade fit = fitted.cascades[cascade];

    ivec4 tiles = tilesUnder(candidate, fit);
    vec2 size = min(extentOf(candidate.box) / (fit.texelSize * fit.tileSize), 1.0) * OCCLUDER_TILES;
    bool tooWide = max(tiles.z - tiles.x, tiles.w - tiles.y) >= maxTilesAcross;
    bool large = 3.0 * size.x * size.y > occluderTilesPerTriangle * float(node.indexCount);
    bool occluder = node.batch == OPAQUE_BATCH && (tooWide || large);

    ListedNode listed = ListedNode(index, 0u, uint(tiles.x | tiles.y << 8 | tiles.z << 16 | tiles.w << 24), 0.0);
    if (!occluder && !tooWide) {
        askAbout(cascade, tiles);
        listed.hiddenFrom = (candidate.hiddenFrom - fit.nearZ) / fit.depthRange - 4.0 * frame.depthStep;
    }
    for (int layer = 0; layer < viewsPerCascade; ++layer) {
#if LAYERED_MAP
        if (candidate.box.high.w < fit.layerStarts[layer] || candidate.box.low.w > fit.layerEnds[layer]) continue;
#endif
        listed.list = uint((layer * frame.cascadeCount + cascade) * builder.batchCount) + (occluder ? OCCLUDER_BATCH : node.batch);
        atomicAdd(lists[listed.list].reservedIndices, node.indexCount);
        uint number = occluder ? atomicAdd(listedOccluders.nodes, 1u) : atomicAdd(listedOthers.nodes, 1u);
        listedNodes[slotOfListed(occluder, number)] = listed;
    }
}
