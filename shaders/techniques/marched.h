// Rays marched through the shadow map, in the manner of Unreal's virtual shadow maps and Blender's EEVEE.
//
//   shadow map --> [marchedVisibility, each pixel] --> mask
//                    1. search for blockers, which bounds the rays and spares most pixels the rest
//                    2. march a ray toward each of several points of the light
//
// Each blocker is met at its own distance, so no mean stands for them all.
#include "common.h"

struct MarchedParameters {
    float spread;
    int searchTaps;
    int rays;
    int steps;
    bool earlyOut;
};

// A search is sparse, so rays run this many times as far as the farthest blocker that it found.
CONSTANT float rayMargin = 1.15;
CONSTANT float marchConeTolerance = 1.5;
// Rays start from a disc of this radius, in texels, which hides the texels as a bilinear tap would.
CONSTANT float originTexels = 0.55;

float marchedVisibility(MarchedParameters parameters, Receiver receiver, out float radius) {
    BlockerSearch search = beginSearch(receiver, parameters.spread, receiver.maxBlockerDistance, 0.0);
    float farthest = 0.0;
    for (int i = 0; i < parameters.searchTaps; ++i) {
        search.radius = pacedSearchRadius(search, i);
        Tap tap = crowdedTap(receiver, i, parameters.searchTaps, search.radius, 0.0);
        float depth = casterDepth(receiver, tap.offset), before = search.weight;
        addInCone(search, receiver, tap, depth, marchConeTolerance);
        farthest = search.weight > before ? max(farthest, receiver.position.z - depth) : farthest;
    }
    float seen = meanBlockerDistance(search);
    radius = parameters.spread * seen;
    if (parameters.earlyOut) {
        if (search.weight == 0.0) return 1.0;
        if (inUmbra(search, parameters.spread * farthest, parameters.searchTaps)) return 0.0;
    }
    farthest *= rayMargin;
    float spread = min(parameters.spread, receiver.maxKernelRadius / max(farthest, 1e-30)), open = 0.0;
    for (int ray = 0; ray < rolled(parameters.rays); ++ray) {
        Tap direction = discTap(receiver, ray, parameters.rays, spread);
        vec2 origin = originTexels * receiver.texelSize * direction.offset / max(spread, 1e-30);
        open += rayIsBlocked(receiver, direction, origin, farthest, parameters.steps, seen) ? 0.0 : 1.0;
    }
    return open / float(parameters.rays);
}
