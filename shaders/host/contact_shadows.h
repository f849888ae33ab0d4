// Two checks for the blockers that the bias passes over.
#include "map_reads.h"
#include "wall_trace.h"

// A hardware comparison has one depth for four texels, so on a slope it needs a bias that can reach through the next
// fold of a curtain. Comparing each texel with the receiver's own plane finds what that bias forgives.

// Past this many biases a blocker has a penumbra, and is left to the technique.
const float nearBiases = 2.0;
// Beside a lit crease, the next face may rise this many times as steeply as the receiver does,
const float creaseSteepening = 2.0;
// and this steeply in any direction.
const float creaseSlope = 1.0;

// From the receiver to the near blockers in one layer's four texels around it. Other texels give 0.
vec4 nearBlockerDistances(Receiver receiver, int layer) {
    vec4 distances = blockerDistances(receiver, layer, vec2(0.0));
    return distances * step(distances, splat(nearBiases * receiver.bias));
}

#if LAYERED_MAP
int firstLayerReaching(Receiver receiver, float descent) {
    return int(dot(step(map.cascades[receiver.cascade].layerEnds, splat(descent)).xyz, vec3(1.0)));
}
#endif

// The fraction of the light that those near blockers leave.
float openUnderBias(Receiver receiver) {
    if (receiver.maxVisibility == 0.0) return 1.0;
#if LAYERED_MAP
    // A cut between two layers may pass between the receiver and its blocker.
    int ownLayer = firstLayerReaching(receiver, receiver.descent);
    int blockersLayer = firstLayerReaching(receiver, receiver.descent - nearBiases * receiver.bias);
    vec4 distances = max(nearBlockerDistances(receiver, ownLayer), nearBlockerDistances(receiver, blockersLayer));
#else
    vec4 distances = nearBlockerDistances(receiver, 0);
#endif
    vec2 fraction = texelFraction(receiver);
    vec4 x = (vec4(0.0, 1.0, 1.0, 0.0) - fraction.x) * receiver.texelSize.x;
    vec4 y = (vec4(1.0, 1.0, 0.0, 0.0) - fraction.y) * receiver.texelSize.y;
    vec4 rises = max(-receiver.slope.x * x - receiver.slope.y * y, 0.0);
    float constantBias = receiver.bias - slopeBiasTexels * riseOverTexel(receiver);
    vec4 ownSurface = creaseSteepening * rises + creaseSlope * sqrt(x * x + y * y) + constantBias;

    // Where the receiver's own surface rises past a blocker, it hides that blocker from the map.
    vec4 blockers = mix(splat(1e30), distances, step(ownSurface, distances));
    float nearest = min(min(blockers.x, blockers.y), min(blockers.z, blockers.w));
    return 1.0 - bilinear(step(nearest, distances), fraction);
}

bool hiddenAtContact(Receiver receiver) {
    return openUnderBias(receiver) < 1.0 || hiddenByWall(receiver);
}
