// Two checks for the blockers that the bias passes over.
#include "map_reads.h"
#include "wall_trace.h"

// A hardware comparison has one depth for four texels, so on a slope it needs a bias that can reach through the next
// fold of a curtain. Comparing each texel with the receiver's own plane finds what that bias forgives.

// Where N.L is greater than this, the bias is too small to hide much.
const float steepCosine = 0.5;
// A texel counts in full when it stands this fraction of the slope bias over the plane.
const float clearlyOverPlane = 0.3;
// Past this many biases a blocker has a penumbra, and is left to the technique.
const float nearBiases = 2.0;
// Beside a lit crease half of the texels stand over the plane, so the light fades between these fractions of them.
const vec2 hidingFractions = vec2(0.4, 0.7);

// From the receiver to the near blockers in one layer's four texels around it. Other texels give -1e20.
vec4 nearBlockerDistances(Receiver receiver, int layer) {
    vec4 stored = gatherMap(firstTexel(receiver, vec2(0.0)), layer);
    vec4 distances = (receiver.mapPosition.z - stored) / receiver.mapPerUnit.z;
    for (int i = 0; i < 4; ++i) {
        distances[i] = distances[i] <= nearBiases * receiver.bias ? distances[i] : -1e20;
    }
    return distances;
}

#if LAYERED_MAP
int firstLayerReaching(Receiver receiver, float descent) {
    return int(dot(step(map.cascades[receiver.cascade].layerEnds, splat(descent)).xyz, vec3(1.0)));
}
#endif

// The fraction of the light that those near blockers leave.
float openUnderBias(Receiver receiver) {
    if (-receiver.normal.z > steepCosine || receiver.maxVisibility == 0.0) return 1.0;
#if LAYERED_MAP
    // A cut between two layers may pass between the receiver and its blocker.
    int ownLayer = firstLayerReaching(receiver, receiver.descent);
    int blockersLayer = firstLayerReaching(receiver, receiver.descent - nearBiases * receiver.bias);
    vec4 distances = max(nearBlockerDistances(receiver, ownLayer), nearBlockerDistances(receiver, blockersLayer));
#else
    vec4 distances = nearBlockerDistances(receiver, 0);
#endif
    vec2 fraction = texelFraction(receiver);
    vec2 risePerTexel = receiver.slope * receiver.texelSize;
    vec4 heights = distances + risePerTexel.x * (vec4(0.0, 1.0, 1.0, 0.0) - fraction.x) +
                   risePerTexel.y * (vec4(1.0, 1.0, 0.0, 0.0) - fraction.y);
    float rise = riseOverTexel(receiver);
    float constantBias = receiver.bias - slopeBiasTexels * rise;
    vec4 overPlane = clamp((heights - constantBias) / (clearlyOverPlane * rise + 1e-12), 0.0, 1.0);
    float hidden = bilinear(overPlane, fraction);
    return clamp((hidingFractions.y - hidden) / (hidingFractions.y - hidingFractions.x), 0.0, 1.0);
}

bool hiddenAtContact(Receiver receiver) {
    return openUnderBias(receiver) < 1.0 || hiddenByWall(receiver);
}
