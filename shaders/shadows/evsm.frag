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
    float depth = (receiver.position.z - receiver.bias) * receiver.storedPerUnit;
#if MIP_HARDENING
    shownPenumbra = min(frame.spread * blockerDistance(receiver, warpDepth(depth)), receiver.room);
    // Five taps of a finer level hide the blocks that one tap of a coarse level would show.
    float level = levelOfRadius(receiver, 0.5 * shownPenumbra);
    vec4 moments = 0.5 * textureLod(blurredMoments, receiver.uv, level);
    vec2 arm = receiver.turn * 0.8 * shownPenumbra;
    for (int i = 0; i < 4; ++i, arm = vec2(-arm.y, arm.x)) {
        moments += 0.125 * textureLod(blurredMoments, receiver.uv + arm * receiver.uvPerUnit, level);
    }
#else
    shownPenumbra = blurRadius;
    vec4 moments = textureLod(blurredMoments, receiver.uv, 0.0);
#endif
    // The second warp is concave, so on a slope the mean lies before the middle, by its exponent x the variance.
    float deviation = 0.5 * shownPenumbra * length(receiver.slope) * receiver.storedPerUnit;
    return reduceBleeding(bound(moments, warpDepth(depth - warpExponents.y * deviation * deviation)));
}
