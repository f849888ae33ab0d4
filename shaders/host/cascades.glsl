// Which cascade serves a point: the finest that holds its whole search.
#include "shadow_constants.h"

const int cascadeCount = CASCADES;

// The farthest that a blocker can be from a point.
float maxBlockerDistanceAt(vec3 position) {
    return max(min(position.z, dot(frame.blockerDistancePlane, vec4(position, 1.0))), 0.0);
}

// How far the point is inside each cascade.
vec4 cascadeMargins(vec2 position) {
    return min(frame.cascadeHalfWidth - abs(position.x - frame.cascadeCenterX),
               frame.cascadeHalfHeight - abs(position.y - frame.cascadeCenterY));
}

// For each cascade: 1 well inside, falling to 0 where the search would leave it.
vec4 cascadeWeights(vec3 position) {
    vec4 band = max(frame.cascadeBlend, 1e-5) * min(frame.cascadeHalfWidth, frame.cascadeHalfHeight);
    return clamp((cascadeMargins(position.xy) - frame.spread * maxBlockerDistanceAt(position)) / band, 0.0, 1.0);
}

// The first cascade whose weight is over the threshold. A random threshold dithers the seams.
int chooseCascade(vec4 weights, float threshold) {
    int cascade = cascadeCount - 1;
    for (int i = cascadeCount - 2; i >= 0; --i) cascade = weights[i] > threshold ? i : cascade;
    return cascade;
}

// Selects rather than indexes, which some drivers would do through memory.
float componentOf(vec4 perCascade, int cascade) {
    float value = perCascade[cascadeCount - 1];
    for (int i = 0; i < cascadeCount - 1; ++i) value = cascade == i ? perCascade[i] : value;
    return value;
}

vec2 tileCounts() {
    return frame.atlasSize / frame.tileSize;
}

vec2 texelSizeOf(int cascade) {
    vec2 halfSize = vec2(componentOf(frame.cascadeHalfWidth, cascade), componentOf(frame.cascadeHalfHeight, cascade));
    return halfSize / (0.5 * frame.tileSize - MAP_BORDER_TEXELS);
}

// In texels of the atlas.
vec2 atlasPosition(vec2 position, int cascade) {
    float row = floor((float(cascade) + 0.5) / tileCounts().x);
    vec2 tileMiddle = vec2(float(cascade) - row * tileCounts().x, row) + 0.5;
    vec2 center = vec2(componentOf(frame.cascadeCenterX, cascade), componentOf(frame.cascadeCenterY, cascade));
    return tileMiddle * frame.tileSize + (position - center) / texelSizeOf(cascade);
}

// The texel's longer side, running smoothly from one cascade to the next.
float blendedTexel(vec4 weights) {
    vec4 texels = max(frame.cascadeHalfWidth, frame.cascadeHalfHeight) / (0.5 * frame.tileSize - MAP_BORDER_TEXELS);
    float texel = texels[cascadeCount - 1];
    for (int i = cascadeCount - 2; i >= 0; --i) texel = mix(texel, texels[i], weights[i]);
    return texel;
}
