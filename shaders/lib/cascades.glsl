// Which cascade serves a point: the finest that holds its whole search.
#include "shadow_constants.h"

uniform float cascadeBlend;

#if LIGHT_SPOT
const int cascadeCount = 1;
#else
const int cascadeCount = CASCADES;
#endif

// The farthest that a blocker can be from a point.
float reachOf(vec3 position) {
    return max(min(position.z, dot(frame.reachPlane, vec4(position, 1.0))), 0.0);
}

// How far the point is inside each cascade.
vec4 cascadeRooms(vec2 position) {
    return min(frame.cascadeHalfWidth - abs(position.x - frame.cascadeCenterX),
               frame.cascadeHalfHeight - abs(position.y - frame.cascadeCenterY));
}

// For each cascade: 1 well inside, falling to 0 where the search would leave it.
vec4 cascadeWeights(vec3 position) {
    vec4 band = max(cascadeBlend, 1e-5) * min(frame.cascadeHalfWidth, frame.cascadeHalfHeight);
    return clamp((cascadeRooms(position.xy) - frame.spread * reachOf(position)) / band, 0.0, 1.0);
}

// The first cascade whose weight is over the threshold. A random threshold dithers the seams.
int chooseCascade(vec4 weights, float threshold) {
    int cascade = cascadeCount - 1;
    for (int i = cascadeCount - 2; i >= 0; --i) cascade = weights[i] > threshold ? i : cascade;
    return cascade;
}

// Selects rather than indexes: a uniform array is slow to index by a value that varies between pixels.
vec4 uvTransformOf(int cascade) {
    vec4 transform = frame.cascadeUv[cascadeCount - 1];
    for (int i = 0; i < cascadeCount - 1; ++i) transform = cascade == i ? frame.cascadeUv[i] : transform;
    return transform;
}

float componentOf(vec4 perCascade, int cascade) {
    float value = perCascade[cascadeCount - 1];
    for (int i = 0; i < cascadeCount - 1; ++i) value = cascade == i ? perCascade[i] : value;
    return value;
}

// The texel's longer side, running smoothly from one cascade to the next.
float blendedTexel(vec4 weights) {
    vec4 texels = max(frame.cascadeHalfWidth, frame.cascadeHalfHeight) / (0.5 * frame.tileSize - MAP_BORDER_TEXELS);
    float texel = texels[cascadeCount - 1];
    for (int i = cascadeCount - 2; i >= 0; --i) texel = mix(texel, texels[i], weights[i]);
    return texel;
}
