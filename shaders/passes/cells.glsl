// What `adaptive` and `layered` need of the host alike.
#include "host/hooks.glsl"
#include "techniques/adaptive.h"

uniform sampler2D cellStates;
uniform sampler2D cellRadii;

vec2 loadCellState(ivec2 index) {
    return texelFetch(cellStates, clamp(index, ivec2(0), textureSize(cellStates, 0) - 1), 0).rg;
}

vec4 loadCellRadii(ivec2 index) {
    return texelFetch(cellRadii, clamp(index, ivec2(0), textureSize(cellRadii, 0) - 1), 0);
}

float sampleCellVisibility(vec2 position) {
    return textureLod(cellStates, position / vec2(textureSize(cellStates, 0)), 0.0).r;
}

AdaptiveParameters adaptiveParameters() {
    return AdaptiveParameters(frame.spread, frame.maxRadius, frame.pixelAngle, loopCount(SEARCH_TAPS), FILTER_TAPS, CONTACT_TRACE == 1);
}

bool needsFilter(ivec2 tile) {
    return cellNeedsFilter(tile);
}

float classifiedVisibility(ivec2 pixel) {
    return upsampleCells(pixel);
}
