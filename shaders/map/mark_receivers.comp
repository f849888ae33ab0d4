// Step 3. Marks each cascade's receivers in its grid, with their range of depth (after Bittner, Mattausch,
// Silvennoinen and Wimmer, 2011).
#include "depth_tiles.glsl"

void mark(int cascade, Box box) {
    ivec4 cells = gridCells(work.cascades[cascade].receivers, box.low.xy, box.high.xy);
    for (int y = cells.y; y <= cells.w; ++y) {
        for (int x = cells.x; x <= cells.z; ++x) {
            int cell = gridIndex(cascade, 0, ivec2(x, y));
            RAISE(work.grid[cell].nearestReceiver, ordered(-box.low.z));
            RAISE(work.grid[cell].deepestReceiver, ordered(box.high.z));
        }
    }
}

// A bit for each.
uint cascadesServing(int bin) {
    uint serving = 0u;
    for (int i = 0; i < (LAMP == 1 ? frame.cascadeCount : MAX_CASCADES); ++i) {
        serving |= bin >= work.cascades[i].firstBin && bin < work.cascades[i].endBin ? 1u << i : 0u;
    }
    return serving;
}

void main() {
    DepthTile tile = depthTiles[tileIndex()];
    ivec2 bins = tile.bins == 0u ? ivec2(1, 0) : ivec2(binOf(tile.nearest), binOf(tile.farthest));
    for (int bin = bins.x; bin <= bins.y; ++bin) {
        Box affine = receiversIn(tile, bin);
        uint faces = isEmpty(affine) ? 0u : facesOver(affine);
        for (; faces != 0u; faces &= faces - 1u) {
            Box box = litPart(affine, findLSB(faces));
            if (isEmpty(box)) continue;
            for (uint serving = cascadesServing(binInFace(bin, findLSB(faces))); serving != 0u; serving &= serving - 1u) {
                mark(findLSB(serving), box);
            }
        }
    }
}
