// Casts each pixel's further rays, and stores the mean of all its rays. A work group has 8x8 pixels.
#include "ray_list.h"

// Most pixels beside an edge are wholly lit or wholly dark. So each first casts this fraction of raysPerFilter, and
// goes on only if its rays disagree. Fewer than leastProbes would too often agree by chance.
const float probeFraction = 0.25;
const float leastProbes = 7.0;

// A pixel that faces away stores 0, and so has no say in the filter.
void moreRaysPass(ivec2 pixel) {
    float found = all(lessThan(pixel, screenSizeOver(1))) ? firstRayAt(pixel) : facesAway;
    uint probes = uint(max(probeFraction * raysPerFilter, leastProbes));
    int turns = ownRaysFraction * raysPerFilter > float(probes + 1u) ? 2 : 1;
    uint wanted = moreRaysFor(pixel, found);
    uint count = min(wanted, probes);
    uvec2 litAndAll = uvec2(isLit(found) ? 1u : 0u, 1u);
    for (int turn = 0; turn < rolled(turns); ++turn) {
        Tally tally = castListedRays(pixel, 1u + uint(turn) * probes, count);
        litAndAll += uvec2(tally.lit, tally.rays);
        bool disagree = litAndAll.x > 0u && litAndAll.x < litAndAll.y;
        count = disagree ? wanted - count : 0u;
    }
    float lit = float(litAndAll.x) / float(litAndAll.y);
    uint stored = found == facesAway ? 0u : packSample(floatBitsToUint(inverseDistanceAt(pixel)), lit);
    STORE(rayImage, pixel, uvec4(stored, 0u, 0u, 0u));
}
