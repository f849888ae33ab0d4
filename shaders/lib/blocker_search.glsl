// Fernando's blocker search.
#include "penumbra.glsl"

#ifndef SEARCH_DEPTH
#define SEARCH_DEPTH casterDepth
#endif

// Near the rim of a small penumbra, the few taps inside its cone can all miss the blocker. Where neighbours
// do not pool their searches, what lies within this many times the cone is better than nothing.
#ifndef SEARCH_FALLBACK
#define SEARCH_FALLBACK 0.0
#endif

const vec2 searchPoints[SEARCH_TAPS] = SEARCH_POINTS;

struct Blockers {
    float distance;  // their mean distance before the receiver
    bool some;       // something hides part of the light
    bool all;        // and no gap shows any of it
};

// `scale` widens the search beyond the farthest that a blocker could matter.
Blockers searchBlockers(Receiver receiver, float scale) {
    float spread = scale * frame.spread;
    float radius = min(spread * receiver.reach, receiver.room);
    float texel = max(receiver.texel.x, receiver.texel.y);
    float gapSum = 0.0;
    float weights = 0.0;
    float nearestOpening = 1e30;
    for (int i = 0; i < SEARCH_TAPS; ++i) {
#if SEARCH_SHAPE_CONE
        // Near blockers have small penumbrae, so taps crowd toward the middle to find them.
        vec2 point = i == 0 ? vec2(0.0) : searchPoints[i] * length(searchPoints[i]);
#else
        vec2 point = searchPoints[i];
#endif
        vec2 offset = turned(point, receiver.turn * radius);
        float away = length(point) * radius;
        float depth = SEARCH_DEPTH(receiver, offset);
        float gap = receiver.position.z - depth;
        bool covered = depth < receiverDepth(receiver, offset, away);
#if SEARCH_SHAPE_CONE
        // Only what lies in the cone from the receiver to the light can hide any of it, and what is found
        // near the middle may be near the receiver, where it shapes the shadow most.
        float cone = spread * gap + texel;
        float fallback = SEARCH_FALLBACK > 0.0 && away <= SEARCH_FALLBACK * cone ? 1e-4 : 0.0;
        float weight = !covered ? 0.0 : away <= cone ? 1.0 / (length(point) + 0.06) : fallback;
#else
        float weight = covered ? 1.0 : 0.0;
#endif
        gapSum += weight * gap;
        weights += weight;
        nearestOpening = covered ? nearestOpening : min(nearestOpening, away);
    }
    float meanGap = gapSum / max(weights, 1e-9);
    // The margin allows for an opening that begins between two taps. An even disc has too few near its
    // middle to rule one out.
    float margin = 2.0 * radius / float(SEARCH_TAPS) + texel;
    bool closed = SEARCH_SHAPE_CONE == 1 && nearestOpening > 1.2 * scale * penumbraRadius(receiver, meanGap) + margin;
    return Blockers(meanGap, weights > 0.0, weights > 0.0 && closed);
}
