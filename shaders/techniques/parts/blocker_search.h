// The search for blockers, whose mean distance sets the penumbra's width.
#include "disc_filter.h"

struct BlockerSearch {
    float spread;
    float radius;
    float slack;             // the cone is this much wider: a texel, and the cell of pixels that shares the search
    float weight;            // the sum over the blockers so far
    float weightedDistance;  // and the sum of their distances
    float nearestOpening;    // the radius of the innermost tap that saw the light
};

BlockerSearch beginSearch(Receiver receiver, float spread, float maxDistance, float cellRadius) {
    BlockerSearch search;
    search.spread = spread;
    search.radius = min(spread * maxDistance + cellRadius, receiver.maxKernelRadius);
    search.slack = longerTexelSide(receiver) + cellRadius;
    search.weight = 0.0;
    search.weightedDistance = 0.0;
    search.nearestOpening = 1e30;
    return search;
}

// The search's radius, made to wait for the taps so far; see pacedBy().
float pacedSearchRadius(BlockerSearch search, int tap) {
    return pacedBy(min(min(search.weight, search.weightedDistance), search.nearestOpening), tap, search.radius);
}

// Near blockers have small penumbrae, so taps crowd toward the centre, and more so with an `extra` of up to 1.
Tap crowdedTap(Receiver receiver, int index, int count, float radius, float extra) {
    radius *= mix(1.0, (float(index) + 0.5 + receiver.ringOffset) / float(count), extra) * sqrt((float(index) + receiver.ringOffset) / float(count));
    return discTap(receiver, index, count, index == 0 ? 0.0 : radius);
}

// Fernando's search: every blocker in the disc counts alike.
void addEvenly(inout BlockerSearch search, Receiver receiver, Tap tap, float depth) {
    float weight = depth < receiverDepth(receiver, tap) ? 1.0 : 0.0;
    search.weight += weight;
    search.weightedDistance += weight * (receiver.position.z - depth);
    search.nearestOpening = 0.0;  // an even disc has too few taps near its centre to rule an opening out
}

// Only a blocker in the cone toward the light can hide any of it. One in a cone `tolerance` times as wide counts
// only as a last resort. Returns the tap's weight.
float addInCone(inout BlockerSearch search, Receiver receiver, Tap tap, float depth, float tolerance) {
    const float core = 0.03;  // of the search's radius; within it, taps weigh about the same
    const float lastResort = 1e-4;
    bool blocked = depth < receiverDepth(receiver, tap);
    float blockerDistance = receiver.position.z - depth;
    float coneRadius = search.spread * blockerDistance + search.slack;

    float weight = search.slack / (tap.radius + core * search.radius + 0.01 * search.slack);
    weight *= tap.radius > coneRadius ? lastResort : 1.0;
    weight = blocked && tap.radius <= tolerance * coneRadius ? weight : 0.0;

    search.weight += weight;
    search.weightedDistance += weight * blockerDistance;
    search.nearestOpening = blocked ? search.nearestOpening : min(search.nearestOpening, tap.radius);
    return weight;
}

float meanBlockerDistance(BlockerSearch search) {
    return search.weightedDistance / max(search.weight, 1e-20);
}

// Whether the blockers hide all of the light, allowing for an opening that begins between two taps.
bool inUmbra(BlockerSearch search, float radius, int taps) {
    const float umbraMargin = 1.2;  // a mean distance can be this far under that of the blocker with the nearest edge
    float tapSpacing = 2.0 * search.radius / float(taps) + search.slack;
    return search.weight > 0.0 && search.nearestOpening > umbraMargin * radius + tapSpacing;
}

// A radius that several pixels share can be too wide at a contact, or missing under a wire. The blocker right over
// the pixel, at `depthAtCentre`, corrects both.
float correctedRadius(Receiver receiver, float radius, float depthAtCentre) {
    const float contactMargin = 1.1;  // that blocker may have this many times its own penumbra, and no more
    float blockerDistance = receiver.position.z - depthAtCentre;
    if (blockerDistance <= receiver.bias) return radius;
    float ownRadius = frame.spread * blockerDistance;
    return radius > 0.0 ? min(radius, contactMargin * ownRadius) : ownRadius;
}

// At the rim of a small penumbra the few taps in the cone can all miss, so a blocker in this wider one stands in.
const float rimTolerance = 1.5;

// The search of PCSS, with SEARCH_TAPS taps.
BlockerSearch searchForBlockers(Receiver receiver, float spread) {
#if CONE_SEARCH && CUBE_MAP
    const float crowding = 0.7;  // one caster close to a lamp widens the search of all that lies behind it
#endif
#if CONE_SEARCH && !CUBE_MAP
    const float crowding = 0.0;
#endif
    BlockerSearch search = beginSearch(receiver, spread, receiver.maxBlockerDistance, 0.0);
    for (int i = 0; i < SEARCH_TAPS; ++i) {
        search.radius = pacedSearchRadius(search, i);
#if CONE_SEARCH
        Tap tap = crowdedTap(receiver, i, SEARCH_TAPS, search.radius, crowding);
        addInCone(search, receiver, tap, casterDepth(receiver, tap.offset), rimTolerance);
#else
        Tap tap = discTap(receiver, i, SEARCH_TAPS, search.radius);
        addEvenly(search, receiver, tap, casterDepth(receiver, tap.offset));
#endif
    }
    return search;
}
