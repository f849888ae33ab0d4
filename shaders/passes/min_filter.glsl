#include "host/hooks.glsl"
#include "techniques/min_filter.h"

uniform sampler2D nearestDepthMap;

float nearestDepthAround(Receiver receiver) {
    return depthFromStored(receiver, textureLod(nearestDepthMap, receiver.mapPosition.xy, 0.0).r);
}

float visibility(Receiver receiver) {
    return minFilterVisibility(MinFilterParameters(loopCount(FILTER_TAPS)), receiver, shownPenumbra);
}
