#include "host/hooks.glsl"
#include "techniques/penumbra_mask.h"

uniform sampler2D penumbraMask;
uniform sampler2D smallSearchMap;
uniform float kernelScale;

float searchDepth(Receiver receiver, vec2 offset) {
#if SMALL_SEARCH_MAP
    // Its texels are twice as wide, so a receiver needs more bias against it.
    return depthFromStored(receiver, decodeDepth(textureLod(smallSearchMap, mapUv(receiver, offset), 0.0))) + receiver.bias;
#else
    return casterDepth(receiver, offset);
#endif
}

vec2 cellRotation(Receiver receiver, ivec2 cell) {
    return noiseRotation(receiver, cell);
}

vec4 loadPenumbraMask(ivec2 cell) {
    return texelFetch(penumbraMask, clamp(cell, ivec2(0), textureSize(penumbraMask, 0) - 1), 0);
}

vec4 samplePenumbraMask(ivec2 pixel) {
    return textureLod(penumbraMask, (vec2(pixel) + 0.5) / vec2(CELL_PIXELS * textureSize(penumbraMask, 0)), 0.0);
}

MaskParameters maskParameters() {
    MaskParameters parameters;
    parameters.spread = frame.spread;
    parameters.maxRadius = frame.maxRadius;
    parameters.cellPixels = CELL_PIXELS;
    parameters.searchTaps = loopCount(SEARCH_TAPS);
    parameters.filterTaps = loopCount(FILTER_TAPS);
    parameters.kernelScale = kernelScale;
    parameters.unblockedRadius = UNBLOCKED_RADIUS;
    parameters.ignoreUnblocked = IGNORE_UNBLOCKED == 1;
    parameters.coneSearch = CONE_SEARCH == 1;
    parameters.classify = EARLY_OUT == 1;
    parameters.depthAwareBlur = DEPTH_AWARE_BLUR == 1;
    parameters.blurByDistance = BLUR_BY_DISTANCE == 1;
    parameters.limitAtContacts = CONTACT_TRACE == 1;
    return parameters;
}

bool needsFilter(ivec2 tile) {
    const int cells = TILE_PIXELS / CELL_PIXELS;
    bool needed = false;
    for (int i = 0; i < cells * cells; ++i) needed = needed || maskNeedsFilter(tile * cells + ivec2(i % cells, i / cells));
    return needed;
}

bool cornersSuffice(ivec2 tile) {
    return false;
}

float classifiedVisibility(ivec2 pixel) {
    return maskClassifiedVisibility(maskParameters(), pixel);
}

float fadeIntoClassified(ivec2 pixel, float lit) {
    return lit;
}

float visibility(Receiver receiver) {
    return maskVisibility(maskParameters(), receiver, shownPenumbra);
}
