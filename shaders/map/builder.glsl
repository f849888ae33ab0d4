// The builder's buffers, and what its passes agree on.
#include "boxes.glsl"

// This is the buffer that techniques read as their uniform block.
layout(std430, binding = FITTED_LAYOUT_BINDING) buffer FittedLayout {
    Frame writtenByTheCpu;
    MapLayout fitted;
    // For each cascade, a point of the world about which its texels turn with the sun, and in w the number of
    // frames for which they have been too large.
    vec4 pivots[MAX_LAMP_CASCADES];
};
// Were this a struct, or the grid given a size, a driver would list each of its cells by name and be slow to link.
layout(std430, binding = BUILDER_WORK_BINDING) buffer WorkBlock {
    NodeDispatch dispatches[NODE_DISPATCHES];
    CascadeWork cascades[MAX_LAMP_CASCADES];
    DistanceBin bins[DISTANCE_BINS];
    int cascadesInUse;
    float occluders[MAX_LAMP_CASCADES * OCCLUDER_TILES * OCCLUDER_TILES];
    GridCell grid[];
} work;

// About what a cascade's texel will be, before it is fitted.
float expectedTexel(int cascade) {
    return dot(extentOf(work.cascades[cascade].receivers), 0.5 / work.cascades[cascade].room.wanted);
}

// Bins and cascade sizes divide a decade evenly, so a scene looks the same in metres and in centimetres.
const float binsPerOctave = BINS_PER_DECADE * 0.30103;

int binOf(float viewDistance) {
    return int(clamp(binsPerOctave * log2(viewDistance) - builder.firstBin, 0.0, DISTANCE_BINS - 1.0));
}

float binStart(int bin) {
    return bin >= DISTANCE_BINS ? huge : exp2((float(bin) + builder.firstBin) / binsPerOctave);
}

// Under a lamp, each face has a run of wider bins.
const int binsPerFace = DISTANCE_BINS / CUBE_FACES;

int binInFace(int bin, int face) {
    return LAMP == 1 ? face * binsPerFace + bin / CUBE_FACES : bin;
}

// ---- The grid of receivers. Level 0 is the finest.

int gridSide(int level) {
    return GRID_SIDE >> (2 * level);
}

int gridIndex(int cascade, int level, ivec2 cell) {
    int before = (level > 0 ? gridSide(0) * gridSide(0) : 0) + (level > 1 ? gridSide(1) * gridSide(1) : 0);
    return cascade * GRID_CELLS + before + cell.y * gridSide(level) + cell.x;
}

// The finest cells from `low` to `high`: the first in xy, and the last in zw.
ivec4 gridCells(Box receivers, vec2 low, vec2 high) {
    vec4 fractions = (vec4(low, high) - receivers.low.xyxy) / extentOf(receivers).xyxy;
    return ivec4(clamp(fractions * GRID_SIDE, 0.0, GRID_SIDE - 1.0));
}

// ---- Layers

// Casters are sorted by the logarithm of their height over the lowest receiver, since an error in a blocker's
// distance matters in proportion to that distance. Heights under layerScale count as alike.
const int layerBinCount = 64;
const float layerBinsPerE = 8.0;

float layerBin(int cascade, float descent) {
    // Past the widest kernel, distance no longer matters.
    float highest = work.cascades[cascade].receivers.high.w - work.cascades[cascade].receivers.low.w + widestKernel() / max(frame.spread, 1e-6);
    float height = clamp(work.cascades[cascade].receivers.high.w - descent, 0.0, highest);
    return min(layerBinsPerE * log(1.0 + height / work.cascades[cascade].layerScale), layerBinCount - 1.0);
}

float descentOfLayerBin(int cascade, float bin) {
    return work.cascades[cascade].receivers.high.w - (exp(bin / layerBinsPerE) - 1.0) * work.cascades[cascade].layerScale;
}
