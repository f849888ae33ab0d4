// What the passes that build the map share with C++. docs/shadow-maps.md describes the method.
#pragma once

#include "bindings.h"
#include "host/constants.h"
#include "map/draw.h"

#ifdef __cplusplus
#include <glm/mat4x4.hpp>
namespace penumbra::glsl {
using glm::mat4, glm::uint;
#endif

struct BuilderConstants {
    mat4 affineFromWorld;  // to rigid space and descent, in which a box stays a box
    mat4 affineFromPixel;
    mat4 worldFromPixel;
    float spread;          // of the cone in which casters are kept
    float kernelRadius;    // of a filter that has one width, or 0
    float lampHeight;      // of its lowest point; infinite for a sun that is wholly above the horizon
    int mergedBatches;  // the first batches, whose indices are merged; the rest are of instances
    vec2 jitter;           // of the cascades, in texels
    float firstBin;
    int overlapBins;  // each cascade also serves this many bins of the one before
    int hasHistory;
    int isStable;
    int keepsGround;
    int batchCount;
    int drawsPerView;  // of instances
    int tilePixels;  // the side of the squares in which visible depths are summed up
    float tileSize;      // in texels, of equal cascades
    float nearDistance;  // of the camera
    float biasConstant;  // what may be simplified or left out is a fraction of it
    uint maxMergedIndices;
    uint maxListedNodes;
    int padding;
};

// Boxes in the world around the instances that move.
struct MovingBoxes {
    vec4 lows[MAX_MOVING_BOXES];
    vec4 highs[MAX_MOVING_BOXES];
    int count;
    int padding1;
    int padding2;
    int padding3;
};

// A triangle with the corners a, b and c, or a cluster of them in the box from a to b.
struct CasterNode {
    vec3 a;
    uint firstIndex;
    vec3 b;
    uint indexCount;
    vec3 c;
    float error;  // how far it strays from the triangles that it stands for
    int parent;   // -1 for a root
    uint batch;
    uint firstDraw;  // of its batch, among a view's draws
    int instance;    // -1 if it is in the world already
};

// What one batch draws into one layer of one cascade. Unless it is of instances, its nodes' indices are merged, so
// that it is one draw.
struct DrawList {
    Draw merged;
    Draw whole;            // of the batch, unculled, if its indices found no room
    uint reservedIndices;  // before occlusion culling
    uint instanceDraws;
};

// A number of listed nodes, behind the arguments of a dispatch with a work group for each.
struct NodeCount {
    uint groups[3];
    uint nodes;
};

// One node, on its way into one list.
struct ListedNode {
    int node;
    uint list;
    uint tiles;        // the first and last column and row of the occlusion tiles under it, in a byte each
    float hiddenFrom;  // as a stored depth; it is 0 if the node is not to be tested
};

// In light space, with descent as a fourth coordinate.
struct Box {
    vec4 low;
    vec4 high;
};

// What became of one node in one cascade.
struct Candidate {
    Box box;
    uint state;
    float hiddenFrom;  // an occluder that is nearer the light than this makes it needless
    uint padding[2];
};

// These hold floats as ordered integers, so that atomicMax can raise them from a cleared 0. A value whose
// minimum is wanted is negated.
struct AtomicBox {
    uint low[4];
    uint high[4];
};

struct DistanceBin {
    AtomicBox receivers;
    uint lowestHeight;
    uint weight;  // of its tiles; see weightOfTile() in reduce_depth.comp
};

struct GridCell {
    uint nearestReceiver;
    uint deepestReceiver;
    uint nearestCaster;
    uint highestCaster;  // as a descent
};

// A cascade's part of the atlas, in texels. Its tile aims at the wanted size, and may grow to the largest.
struct Room {
    vec2 corner;
    vec2 wanted;
    vec2 largest;
};

// The arguments of an indirect dispatch over nodes. The GPU fills in the cascades that are in use.
struct NodeDispatch {
    uint groups;
    uint cascades;
    uint depth;
    uint padding;
};

struct CascadeWork {
    Box receivers;
    Room room;
    uint padding[2];
    int firstBin;
    int endBin;
    float lowestHeight;
    float layerScale;    // see layerBin() in builder.glsl
    AtomicBox kernels;   // all that the receivers' filters may read
    uint layerBins[4];   // a bit for each that holds a caster
};

#ifdef __cplusplus
// The block `work` of builder.glsl.
struct BuilderWork {
    NodeDispatch dispatches[NODE_DISPATCHES];
    CascadeWork cascades[MAX_LAMP_CASCADES];
    DistanceBin bins[DISTANCE_BINS];
    int cascadesInUse;
    float occluders[MAX_LAMP_CASCADES * OCCLUDER_TILES * OCCLUDER_TILES];
    GridCell grid[MAX_LAMP_CASCADES * GRID_CELLS];
};

}  // namespace penumbra::glsl
#endif
