// What `adaptive` and `layered` need of the host alike.
#include "host/hooks.glsl"
#include "techniques/adaptive.h"

uniform sampler2D cellClasses;
uniform sampler2D cellStates;
uniform sampler2D cellRadii;

vec4 loadCellClass(ivec2 index) {
    return texelFetch(cellClasses, index, 0);
}

vec2 loadCellState(ivec2 index) {
    return texelFetch(cellStates, clamp(index, ivec2(0), textureSize(cellStates, 0) - 1), 0).rg;
}

vec4 loadCellRadii(ivec2 index) {
    vec4 radii = texelFetch(cellRadii, clamp(index, ivec2(0), textureSize(cellRadii, 0) - 1), 0);
    return LAYERED_MAP == 1 ? radii : vec4(radii.xy, 0.0, 0.0);
}

vec4 gatherCellVisibility(vec2 position) {
    return textureGather(cellStates, position / vec2(textureSize(cellStates, 0)));
}

vec2 sampleCellState(vec2 position) {
    return textureLod(cellStates, position / vec2(textureSize(cellStates, 0)), 0.0).rg;
}

vec4 sampleCellRadii(vec2 position) {
    return textureLod(cellRadii, position / vec2(textureSize(cellRadii, 0)), 0.0);
}

float inverseDistanceAt(ivec2 pixel) {
    return textureLod(cameraDepth, screenUv(pixel), 0.0).r / frame.nearDistance;
}

float narrowness(Receiver receiver) {
    mat2 axes = mat2(receiver.kernelAxes);
    return RECT_LIGHT == 1 ? max(abs(determinant(axes)) / max(max(length(axes[0]), length(axes[1])), 1e-6), 1e-6) : 1.0;
}

AdaptiveParameters adaptiveParameters() {
    // Around a lamp, one caster close to it widens the search of all that lies behind.
    return AdaptiveParameters(frame.spread, frame.maxRadius, (1 + CUBE_MAP) * SEARCH_TAPS, FILTER_TAPS, tapsPerBatch >> CUBE_MAP, MARCH_CELLS == 1);
}

bool needsFilter(ivec2 tile) {
    return cellNeedsFilter(tile);
}

// Depths cannot show that one pixel has turned from the light, and at a corner it would be smeared.
bool cornersSuffice(ivec2 tile) {
    bool suffice = cellCornersSuffice(tile);
    for (int i = 0; i < loopCount(4) && suffice; ++i) {
        ivec2 pixel = tile * cellPixels + (cellPixels - 1) * gatherOffset(i);
        suffice = fractionAboveHorizon(rigidPosition(pixel, viewDistanceAt(pixel)), rigidNormalAt(pixel)) == 1.0;
    }
    return suffice;
}

float classifiedVisibility(ivec2 pixel) {
    return upsampleCells(pixel);
}

float fadeIntoClassified(ivec2 pixel, float lit) {
    return fadeIntoCells(pixel, lit);
}
