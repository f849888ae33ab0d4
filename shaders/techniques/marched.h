// Rays marched through the shadow map, in the manner of Unreal's virtual shadow maps and Blender's EEVEE.
//
//   shadow map --> [visibility, each pixel] --> mask
//                    1. search for blockers, which bounds the rays and spares most pixels the rest
//                    2. march a ray toward each of FILTER_TAPS points of the light
//
// Each blocker is met at its own distance, so no mean stands for them all.
#include "parts/blocker_search.h"

// Marches from the light's end, in stretches that shorten toward the receiver. A ray is blocked in the stretch where
// it crosses a surface. `direction` is the ray's offset for each unit of distance, and `lastSeen` is the distance of
// the last blocker that any ray met.
bool rayIsBlocked(Receiver receiver, Tap direction, vec2 origin, float farthest, int steps, inout float lastSeen) {
    bool blocked = false;
    float surface = 0.0;
    for (int stretch = steps; stretch > 0; --stretch) {
        float nearEnd = farthest * float((stretch - 1) * (stretch - 1)) / float(steps * steps);
        float farEnd = farthest * float(stretch * stretch) / float(steps * steps);

        // Blockers come in sheets, so the likeliest place to meet one is at the distance of the last.
        float travelled = lastSeen > nearEnd && lastSeen <= farEnd ? lastSeen : 0.5 * (nearEnd + farEnd);
        Tap tap = {origin + direction.offset * travelled, direction.radius * travelled};
        float depth = casterDepth(receiver, tap.offset);
        float found = depth < receiverDepth(receiver, tap) ? receiver.position.z - depth : 0.0;

        // Under a higher blocker the map is blind, and the surface that was last in sight is taken to go on.
        surface = found <= farEnd || stretch == steps ? found : surface;
        lastSeen = found > 0.0 && found <= farEnd ? found : lastSeen;
        blocked = blocked || surface > nearEnd;
    }
    return blocked;
}

// A search is sparse, so rays run this many times as far as the farthest blocker that it found.
const float rayMargin = 1.15;
// Rays start from a disc of this radius, in texels, which hides the texels as a bilinear tap would.
const float originTexels = 0.55;

float visibility(Receiver receiver) {
    BlockerSearch search = beginSearch(receiver, frame.spread, receiver.maxBlockerDistance, 0.0);
    float farthest = 0.0;
    for (int i = 0; i < SEARCH_TAPS; ++i) {
        search.radius = pacedSearchRadius(search, i);
        Tap tap = crowdedTap(receiver, i, SEARCH_TAPS, search.radius, 0.0);
        float depth = casterDepth(receiver, tap.offset);
        float weight = addInCone(search, receiver, tap, depth, rimTolerance);
        farthest = weight > 0.0 ? max(farthest, receiver.position.z - depth) : farthest;
    }
    float lastSeen = meanBlockerDistance(search);
    shownPenumbra = frame.spread * lastSeen;
#if EARLY_OUT
    if (search.weight == 0.0) return 1.0;
    if (inUmbra(search, frame.spread * farthest, SEARCH_TAPS)) return 0.0;
#endif

    farthest *= rayMargin;
    float spread = min(frame.spread, receiver.maxKernelRadius / max(farthest, 1e-30));
    float open = 0.0;
    for (int ray = 0; ray < rolled(FILTER_TAPS); ++ray) {
        Tap direction = discTap(receiver, ray, FILTER_TAPS, spread);
        vec2 origin = originTexels * receiver.texelSize * direction.offset / max(spread, 1e-30);
        open += rayIsBlocked(receiver, direction, origin, farthest, MARCH_STEPS, lastSeen) ? 0.0 : 1.0;
    }
    return open / float(FILTER_TAPS);
}
