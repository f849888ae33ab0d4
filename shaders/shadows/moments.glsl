// What variance shadow maps (Donnelly and Lauritzen, 2006) and their exponential form share.
#include "lib/shadow_constants.h"

uniform float bleedReduction;

// The first is as high as a float's square allows.
const vec2 warpExponents = vec2(40.0, 8.0);

// Lauritzen's two warps of a depth from 0 to 1. Both rise with depth.
vec2 warpDepth(float depth) {
    return vec2(1.0, -1.0) * exp(vec2(1.0, -1.0) * warpExponents * (2.0 * clamp(depth, 0.0, 1.0) - 1.0));
}

// Chebyshev's bound on the share of a filtered region that is no nearer than `depth`.
float chebyshev(vec2 moments, float depth, float leastDeviation) {
    float variance = max(moments.y - moments.x * moments.x, leastDeviation * leastDeviation);
    float behind = max(depth - moments.x, 0.0);
    return behind > 0.0 ? variance / (variance + behind * behind) : 1.0;
}

// The bound overestimates behind overlapping blockers; cutting off its tail darkens that bleeding.
float reduceBleeding(float share) {
    return clamp((share - bleedReduction) / (1.0 - bleedReduction), 0.0, 1.0);
}
