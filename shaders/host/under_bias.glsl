// A hardware comparison has one depth for four texels, so on a slope it needs a bias that can reach through the
// next fold of a curtain. Comparing each texel with the receiver's own plane finds what that bias forgives.
#include "receiver.glsl"

// Where N.L is greater than this, the bias is too small to hide much.
const float steepCosine = 0.5;
// A texel counts in full when it stands this fraction of the slope bias over the plane.
const float clearlyOverPlane = 0.3;
// Past this many biases a blocker has a penumbra, and is left to the technique.
const float nearBiases = 2.0;
// Beside a lit crease half of the texels stand over the plane, so darkness goes from one share of them to the other.
const vec2 hidingShares = vec2(0.4, 0.7);

vec2 texelFraction(Receiver receiver) {
    return fract(mapTexel(receiver, vec2(0.0)));
}

int firstLayerReaching(Receiver receiver, float descent) {
    return LAYERED_MAP == 1 ? int(dot(step(map.cascades[receiver.cascade].layerEnds.xyz, vec3(descent)), vec3(1.0))) : 0;
}

// From the receiver to the near blockers in the four texels around it; where there is none, far below its plane.
vec4 nearBlockerDistances(Receiver receiver) {
    ivec2 texel = ivec2(floor(mapTexel(receiver, vec2(0.0))));
    float reach = nearBiases * receiver.bias;
    vec4 distances = vec4(-1e20);
    // A cut between layers may pass between the two.
    for (int i = 0; i <= LAYERED_MAP; ++i) {
        int layer = firstLayerReaching(receiver, receiver.descent - float(i) * reach);
        vec4 found = (receiver.mapPosition.z - gatherLayerTexels(texel, layer)) / receiver.mapPerUnit.z;
        distances = mix(distances, max(distances, found), lessThanEqual(found, vec4(reach)));
    }
    return distances;
}

// The fraction of the light that they leave.
float openUnderBias(Receiver receiver) {
    if (-receiver.normal.z > steepCosine || receiver.maxVisibility == 0.0) return 1.0;
    vec2 fraction = texelFraction(receiver);
    vec2 perTexel = receiver.slope * receiver.texelSize;
    vec4 heights = nearBlockerDistances(receiver) + perTexel.x * (vec4(0.0, 1.0, 1.0, 0.0) - fraction.x) +
                   perTexel.y * (vec4(1.0, 1.0, 0.0, 0.0) - fraction.y);
    float rise = riseOverTexel(receiver);
    float biasLessSlope = receiver.bias - frame.biasSlope * rise;
    float over = bilinear(clamp((heights - biasLessSlope) / (clearlyOverPlane * rise + 1e-12), 0.0, 1.0), fraction);
    return clamp((hidingShares.y - over) / (hidingShares.y - hidingShares.x), 0.0, 1.0);
}
