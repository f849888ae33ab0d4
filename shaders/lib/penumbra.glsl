// From a blocker's distance to the radius of its penumbra.
#include "shadow_map.glsl"

float penumbraRadius(Receiver receiver, float blockerDistance) {
#if PENUMBRA_CURVE_STERNA
    // His curve divides by the blocker's depth, so it depends on where the light's camera stands:
    // here, twice the scene's depth away.
    float ratio = blockerDistance / (receiver.position.z - blockerDistance + 2.0 * frame.depthRange);
    return min(80.0 * ratio * ratio, 1.0) * frame.spread * receiver.reach;
#else
    return frame.spread * blockerDistance;
#endif
}

// A radius borrowed from neighbours is too wide where a blocker stands right before the receiver, and would
// lift that shadow off its foot.
float heldToContact(Receiver receiver, float radius, float blockerDepth) {
    bool covered = CONTACT_TRACE == 1 && blockerDepth < receiver.position.z - receiver.bias;
    return covered ? min(radius, 1.5 * frame.spread * (receiver.position.z - blockerDepth)) : radius;
}

// For eight bits: the square root of its share of the widest, which keeps contacts fine.
float encodeRadius(float radius) {
    return sqrt(radius / max(frame.spread * frame.maxReach, 1e-30));
}

float decodeRadius(float stored) {
    return stored * stored * frame.spread * frame.maxReach;
}
