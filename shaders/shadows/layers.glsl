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

// The layers share their points on the light: a point is hidden if any layer hides it, each at its own
// distance. Filtering the layers apart and multiplying would be wrong wherever their edges overlap.
float filterLayers(Receiver receiver, vec4 radii, int taps) {
    radii = min(radii, receiver.room);
    vec2 direction = receiver.turn;
    float share = 1.0 / float(taps);
    float sum = 0.0;
    for (int i = 0; i < taps; ++i) {
        float fromMiddle = sqrt((float(i) + receiver.ringShift) * share);
        float lit = 1.0;
        for (int layer = 0; layer < MAP_LAYERS; ++layer) {
            float away = fromMiddle * radii[layer];
            vec2 offset = direction * away;
            float depth = receiverDepth(receiver, offset, away) * receiver.storedPerUnit;
            lit = min(lit, textureLod(layerCompare[layer], vec3(receiver.uv + offset * receiver.uvPerUnit, depth), 0.0));
        }
        sum += lit;
        direction = turned(direction, goldenTurn);
    }
    return sum * share;
}
