// Where each cascade lies, and which one serves a pixel.
#include "light_space.h"

const int maxCascades = 4;
// Each cascade keeps this many texels free around its kernels, for bias and for filters that are sized in texels.
const float mapBorderTexels = 6.0;

// The constants are made without knowing the conventions, so those are applied here. They give the near z and the
// length of the stretch in which clip-space z runs from 0 to 1, which under OpenGL's convention is only half of it.
vec2 wholeDepthRange(float nearZ, float depthRange) {
#if !DEPTH_ZERO_TO_ONE && !LAMP
    nearZ -= MAP_REVERSED_Z == 1 ? 0.0 : depthRange;
    depthRange *= 2.0;
#endif
    return vec2(nearZ, depthRange);
}

Cascade cascadeAt(int index) {
    Cascade cascade = map.cascades[index];
#if Y_DOWN
    cascade.centre.y = -cascade.centre.y;
#endif
    vec2 range = wholeDepthRange(cascade.nearZ, cascade.depthRange);
    cascade.nearZ = range.x;
    cascade.depthRange = range.y;
    return cascade;
}

// The z at which the scene begins, and its depth.
vec2 sceneDepthRange() {
    return wholeDepthRange(frame.sceneNearZ, frame.sceneDepth);
}

// Its column and row in the atlas. The half keeps the quotient clear of a whole number, which a GPU may round down.
vec2 tileOf(int cascade) {
    float row = floor((float(cascade) + 0.5) / frame.mapTiles.x);
    return vec2(float(cascade) - row * frame.mapTiles.x, row);
}

int cascadeOfTile(vec2 tile) {
    return min(int(tile.y * frame.mapTiles.x + tile.x), frame.cascadeCount - 1);
}

// How far a position is from the cascade's border, along x and y.
vec2 marginsIn(Cascade cascade, vec2 position) {
    return (0.5 * cascade.tileSize - mapBorderTexels) * cascade.texelSize - abs(position - cascade.centre);
}

// No caster in the cascade is farther from this position.
float maxBlockerDistanceIn(Cascade cascade, vec3 position) {
    float farthest = min(position.z - cascade.nearZ, descentOf(position) - cascade.highestCaster);
#if LAMP
    farthest = min(farthest, frame.maxBlockerDistance);
#endif
    return max(farthest, 0.0);
}

int faceOfCascade(int cascade) {
    return int(map.cascades[cascade].face);
}

#if LAMP
// The face's nearest close-up that reaches this far, or else the face itself. A random threshold dithers the seams.
int cascadeInFace(int face, float viewDistance, float threshold) {
    const float rounding = 0.001;
    float reached = viewDistance / (1.0 - frame.cascadeBlend * threshold - rounding);
    int cascade = face;
    float nearestEnd = 1e30;
    for (int i = faceCount; i < frame.cascadeCount; ++i) {
        float end = map.cascades[i].servedDistances.y;
        if (faceOfCascade(i) == face && reached < end && end < nearestEnd) {
            cascade = i;
            nearestEnd = end;
        }
    }
    return cascade;
}
#else
// For each cascade: 1 well before its split, falling to 0 there. The last one in use has no split.
vec4 cascadeWeights(float viewDistance) {
    return clamp((1.0 - viewDistance / map.splits) / max(frame.cascadeBlend, 1e-5), 0.0, 1.0);
}

// The first cascade whose weight is over the threshold. A random threshold dithers the seams.
int cascadeByWeight(vec4 weights, float threshold) {
    int cascade = maxCascades - 1;
    for (int i = maxCascades - 2; i >= 0; --i) {
        cascade = weights[i] > threshold ? i : cascade;
    }
    return cascade;
}

// The longer side of a texel, running smoothly from one cascade to the next.
float blendedTexel(vec4 weights) {
    float texel = 0.0;
    for (int i = maxCascades - 1; i >= 0; --i) {
        vec2 size = map.cascades[i].texelSize;
        texel = mix(texel, max(size.x, size.y), i == maxCascades - 1 ? 1.0 : weights[i]);
    }
    return texel;
}

// The margin that a cascade leaves around a position, or a negative number if the position is outside it.
float marginIn(Cascade cascade, vec3 position) {
    vec2 margins = marginsIn(cascade, position.xy);
    bool inDepth = position.z >= cascade.nearZ && position.z <= cascade.nearZ + cascade.depthRange;
    return inDepth ? min(margins.x, margins.y) : -1.0;
}

// The first cascade with room for the blocker search, or failing that the one with the most room.
int cascadeByBounds(vec3 position) {
    const float ampleMargin = 0.2;  // of a cascade's side
    int best = 0;
    float bestMargin = -1.0;
    for (int i = 0; i < frame.cascadeCount; ++i) {
        Cascade cascade = cascadeAt(i);
        float margin = marginIn(cascade, position);
        float searchRadius = frame.spread * maxBlockerDistanceIn(cascade, position);
        best = margin > bestMargin ? i : best;
        bestMargin = max(bestMargin, margin);
        if (margin > min(searchRadius, ampleMargin * cascade.tileSize.x * cascade.texelSize.x)) break;
    }
    return best;
}
#endif
