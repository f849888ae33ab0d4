// A surface made ready for comparing with the map: its cascade, its bias and its turn of the pattern.
#include "cascades.glsl"
#include "noise.glsl"

// How far a filter sized in texels reaches from its middle, less one; it scales the normal offset.
#ifndef KERNEL_TEXELS
#define KERNEL_TEXELS 0.0
#endif

uniform float biasConstant;
uniform float biasSlope;
uniform float biasSlopeCap;
uniform float biasNormal;
uniform float biasCone;

// Lengths are in light space, which for the sun is world units.
struct Receiver {
    Surface surface;
    int cascade;
    vec3 position;      // after the normal offset
    vec2 slope;         // of the receiver's plane: depth gained for each unit of x and y
    float bias;         // taken off the depth at every tap
    float biasPerUnit;  // and this much more for each unit from the kernel's middle
    float reach;        // no blocker is farther away
    float room;         // no kernel may be wider in radius
    vec2 texel;         // the size of a texel
    vec2 uv;
    vec2 uvPerUnit;
    float storedPerUnit;  // the map stores depth from 0 to 1
    vec2 turn;          // cosine and sine, for the sample pattern
    float ringShift;    // from 0 to 1: where in its ring of the disc each Vogel tap lies
};

Receiver receiverIn(Surface surface, vec4 weights, int cascade, vec2 turn) {
    Receiver receiver;
    receiver.surface = surface;
    receiver.cascade = cascade;
    receiver.turn = turn;
    receiver.ringShift = 0.5;
    receiver.texel = texelSizeOf(cascade);
    receiver.uvPerUnit = 1.0 / (receiver.texel * frame.atlasSize);
    receiver.storedPerUnit = 1.0 / frame.depthRange;

    // Castano: the normal offset goes with the sine of the light's angle, the slope bias with its tangent.
    float sine = length(surface.normal.xy);
    float normalOffset = biasNormal * sine * blendedTexel(weights) * (1.0 + KERNEL_TEXELS);
    receiver.position = surface.position + surface.normal * normalOffset;
    vec2 slope = surface.normal.xy / max(-surface.normal.z, sine / biasSlopeCap + 1e-6);
    receiver.bias = biasConstant * max(receiver.texel.x, receiver.texel.y) +
                    biasSlope * dot(abs(slope), receiver.texel) + 2.0 * frame.depthStep;
#if RECEIVER_PLANE
    receiver.slope = slope;
    receiver.biasPerUnit = biasCone;
#else
    receiver.slope = vec2(0.0);
    receiver.biasPerUnit = biasCone + biasSlope * length(slope);
#endif

    receiver.reach = reachOf(surface.position);
    receiver.room = max(componentOf(cascadeRooms(surface.position.xy), cascade), 0.0);
    receiver.uv = atlasPosition(receiver.position.xy, cascade) / frame.atlasSize;
    return receiver;
}

// With the seams dithered.
Receiver receiverAt(Surface surface, ivec2 noisePixel) {
    vec4 weights = cascadeWeights(surface.position);
    int cascade = chooseCascade(weights, interleavedGradientNoise(vec2(noisePixel.yx)));
    return receiverIn(surface, weights, cascade, patternTurn(surface, noisePixel));
}

// What is nearer the light than this, at an offset from the receiver, is not the receiver itself.
// Isidoro's receiver plane, kept from going deeper than the receiver: nothing there can shade it.
float receiverDepth(Receiver receiver, vec2 offset, float offsetLength) {
    return receiver.position.z - receiver.bias + min(dot(receiver.slope, offset), 0.0) -
           receiver.biasPerUnit * offsetLength;
}

float receiverDepth(Receiver receiver, vec2 offset) {
    return receiverDepth(receiver, offset, length(offset));
}
