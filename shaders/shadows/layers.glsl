// A layered map: for each of four slabs of the scene, the depth of what the light meets first in it.
// A vec4 holds one value for each layer.
#include "lib/receiver.glsl"

uniform sampler2D layerDepths[MAP_LAYERS];
uniform sampler2DShadow layerCompare[MAP_LAYERS];

float layerDepth(Receiver receiver, int layer, vec2 offset) {
    return frame.depthRange * textureLod(layerDepths[layer], receiver.uv + offset * receiver.uvPerUnit, 0.0).r;
}

float nearestOfLayers(vec2 uv) {
    float nearest = 1.0;
    for (int layer = 0; layer < MAP_LAYERS; ++layer) nearest = min(nearest, textureLod(layerDepths[layer], uv, 0.0).r);
    return nearest;
}

// One bit for each point of the light.
const int maxLayerTaps = 32;

// The layers share their points on the light: a point is hidden if any layer hides it, each at its own
// distance. Filtering the layers apart and multiplying would be wrong wherever their edges overlap.
float filterLayers(Receiver receiver, vec4 radii, int taps) {
    taps = min(taps, maxLayerTaps);
    uint everyPoint = ~0u >> (maxLayerTaps - taps);
    uint seenThroughAll = everyPoint;
    uint seenThroughDarkest = everyPoint;
    float darkest = 1.0;
    for (int layer = 0; layer < MAP_LAYERS; ++layer) {
        float radius = min(radii[layer], receiver.room);
        // A layer with no blocker gets one tap, for what the search was too sparse to find.
        int count = radius > 0.0 && darkest > 0.0 ? taps : 1;
        float ringArea = radius * radius / float(taps);
        float area = count > 1 ? receiver.ringShift * ringArea : 0.0;
        vec2 direction = receiver.turn;
        float sum = 0.0;
        uint seen = 0u;
        int left = count;
        do {
            vec2 offset = direction * sqrt(area);
            float depth = receiverDepth(receiver, offset, sqrt(area)) * receiver.storedPerUnit;
            float lit = textureLod(layerCompare[layer], vec3(receiver.uv + offset * receiver.uvPerUnit, depth), 0.0);
            sum += lit;
            seen = 2u * seen + uint(lit > 0.01);
            direction = turned(direction, goldenTurn);
            area += ringArea;
        } while (--left > 0);
        seen = count > 1 ? seen : seen * everyPoint;
        seenThroughAll &= seen;
        if (sum < darkest * float(count)) {
            darkest = sum / float(count);
            seenThroughDarkest = seen;
        }
    }
    // The darkest layer keeps its smooth bilinear mean; the bits say how much of that the others take.
    return darkest * (float(bitCount(seenThroughAll)) + 1e-3) / (float(bitCount(seenThroughDarkest)) + 1e-3);
}
