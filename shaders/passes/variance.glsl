#include "host/hooks.glsl"
#include "techniques/variance.h"

uniform sampler2D momentMap;
uniform float blurRadius;
uniform float bleedReduction;

vec4 sampleMoments(Receiver receiver, vec2 offset, float level) {
    return textureLod(momentMap, mapUv(receiver, offset), level);
}

VarianceParameters varianceParameters() {
    return VarianceParameters(frame.spread, blurRadius, bleedReduction, EXPONENTIAL == 1, MIP_HARDENING == 1);
}

float visibility(Receiver receiver) {
    return varianceVisibility(varianceParameters(), receiver, shownPenumbra);
}
