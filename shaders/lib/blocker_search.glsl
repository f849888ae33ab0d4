// Fernando's blocker search, and the penumbra that follows from it.
#include "shadow_map.glsl"

#ifndef SEARCH_DEPTH
#define SEARCH_DEPTH casterDepth
#endif

const vec2 searchPoints[SEARCH_TAPS] = SEARCH_POINTS;

struct Blockers {
    float distance;  // their mean distance before the receiver
    float share;     // of the taps, those that found one
    float covered;   // of the taps, those that found anything before the receiver, blocking or not
};

Blockers searchBlockers(Receiver receiver, float scale) {
    float radius = min(scale * frame.spread * receiver.reach, receiver.room);
    vec2 turn = receiver.turn * radius;
    float texel = max(receiver.texel.x, receiver.texel.y);
    Blockers sum = Blockers(0.0, 0.0, 0.0);
    for (int i = 0; i < SEARCH_TAPS; ++i) {
        // Near blockers have small penumbrae, so taps crowd toward the middle to find them.
        vec2 point = searchPoints[i] * length(searchPoints[i]);
        vec2 offset = turned(point, turn);
        float depth = SEARCH_DEPTH(receiver, offset);
        float gap = receiver.position.z - depth;
        float covered = depth < receiverDepth(receiver, offset) ? 1.0 : 0.0;
        // Only what lies in the cone from the receiver to the light can hide any of it.
        float blocks = length(point) * radius <= scale * frame.spread * gap + texel ? covered : 0.0;
        sum.distance += blocks * gap;
        sum.share += blocks;
        sum.covered += covered;
    }
    return Blockers(sum.distance / max(sum.share, 1.0), sum.share / float(SEARCH_TAPS),
                    sum.covered / float(SEARCH_TAPS));
}
