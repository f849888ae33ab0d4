// Exponential variance shadow maps (Andrew Lauritzen, 2008): warping depth first cures most light bleeding.
// With MIP_HARDENING the moments' mip chain sizes the penumbra and filters it, as Filament does.
#define SMOOTH_SEAMS
#include "lib/technique.glsl"
#include "moments.glsl"

uniform sampler2D blurredMoments;
uniform float blurRadius;

float bound(vec4 moments, vec2 warped) {
    vec2 leastDeviation = 2e-4 * warpExponents * abs(warped);
    return min(chebyshev(moments.xy, warped.x, leastDeviation.x), chebyshev(moments.zw, warped.y, leastDeviation.y));
}

// The level whose bilinear footprint has this radius.
float levelOfRadius(Receiver receiver, float radius) {
    return log2(max(radius / (2.0 * sqrt(receiver.texel.x * receiver.texel.y)), 1.0));
}

// One fetch: the region's mean is the blockers' and the receiver's, in the shares that the bound gives.
// The second warp weighs near depths most, so it keeps the blockers' part from drowning in rounding.
float blockerDistance(Receiver receiver, vec2 warped) {
    float radius = min(frame.spread * receiver.reach, receiver.room);
    vec4 moments = textureLod(blurredMoments, receiver.uv, levelOfRadius(receiver, radius));
    float open = min(chebyshev(moments.zw, warped.y, 2e-4 * abs(warped.y)), 0.999);
    float blockers = min((moments.z - open * warped.y) / (1.0 - open), warped.y);
    return min(frame.depthRange * log(blockers / warped.y) / (2.0 * warpExponents.y), receiver.reach);
}

float visibility(Receiver receiver) {
    vec2 warped = warpDepth((receiver.position.z - receiver.bias) / frame.depthRange);
#if MIP_HARDENING
    shownPenumbra = min(frame.spread * blockerDistance(receiver, warped), receiver.room);
    // Five taps of a finer level hide the blocks that one tap of a coarse level would show.
    const vec2 corners[4] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(-1, 1), vec2(1, 1));
    float level = levelOfRadius(receiver, 0.5 * shownPenumbra);
    vec4 moments = 0.2 * textureLod(blurredMoments, receiver.uv, level);
    for (int i = 0; i < 4; ++i) {
        vec2 offset = corners[i] * 0.4 * shownPenumbra;
        moments += 0.2 * textureLod(blurredMoments, receiver.uv + offset * receiver.uvPerUnit, level);
    }
#else
    shownPenumbra = blurRadius;
    vec4 moments = textureLod(blurredMoments, receiver.uv, 0.0);
#endif
    return reduceBleeding(bound(moments, warped));
}
