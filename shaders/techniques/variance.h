// Variance shadow maps (Donnelly and Lauritzen, 2006), and their exponential form (Lauritzen, 2008), which
// warps depth first and so bleeds far less light.
//
//   shadow map --> [momentsPass] --> [blurPass] x, y --> [visibility, each pixel] --> mask
//                   1/2 x 1/2         or a mip chain
//
// With a mip chain in the blur's place, one fetch sizes the penumbra and five filter it, as in Google's Filament.
#include "parts/atlas_filter.h"

// The positive warp's is as high as the square of a float allows. The negative one only removes what bleeds
// through that, and a higher exponent would cost it precision.
const vec2 warpExponents = vec2(40.0, 8.0);
// A standard deviation of stored depth below this is rounding, and would show as acne.
const float minDeviation = 2e-4;
// Of five taps in a cross, the outer four lie at this fraction of the radius and hold half of the weight,
// which with their own footprints gives the variance of a disc.
const float crossRadius = 0.8;

// Both rise with depth. Plain depth is centred, for one more bit of precision.
vec2 warpDepth(float stored) {
#if EXPONENTIAL
    vec2 signs = vec2(1.0, -1.0);
    return signs * exp(signs * warpExponents * (2.0 * clamp(stored, 0.0, 1.0) - 1.0));
#else
    return vec2(stored - 0.5, 0.0);
#endif
}

vec4 momentsPass(ivec2 texel) {
    vec4 depths = gatherMap(2 * texel, 0);
    vec4 moments = vec4(0.0, 0.0, 0.0, 0.0);
    for (int i = 0; i < 4; ++i) {
        vec2 warped = warpDepth(depths[i]);
        moments += 0.25 * vec4(warped.x, warped.x * warped.x, warped.y, warped.y * warped.y);
    }
    return moments;
}

float blurRadius() {
    return assumedDistance * frame.maxRadius;
}

vec4 blurPass(ivec2 texel, ivec2 direction) {
    return filterAtlas(texel, 2, vec2(direction), blurRadius(), false);
}

vec4 sampleMoments(Receiver receiver, vec2 offset, float level) {
    return FILTER(filteredMap, mapUv(receiver, offset), level);
}

// Chebyshev's bound on the fraction of a filtered region that is no nearer the light than `depth`.
float chebyshev(vec2 moments, float depth, float deviation) {
    float variance = max(moments.y - moments.x * moments.x, deviation * deviation);
    float behind = max(depth - moments.x, 0.0);
    return behind > 0.0 ? variance / (variance + behind * behind) : 1.0;
}

// The mip level whose bilinear footprint has this radius.
float levelOfRadius(Receiver receiver, float radius) {
    return log2(max(radius / (2.0 * sqrt(receiver.texelSize.x * receiver.texelSize.y)), 1.0));
}

// A region's mean is its blockers' and its receiver's, in the proportion that the bound gives. The negative
// warp weighs near depths most, so it keeps the blockers' part from drowning in rounding.
float momentBlockerDistance(Receiver receiver, float stored) {
    float searchRadius = min(frame.spread * receiver.maxBlockerDistance, receiver.maxKernelRadius);
    vec2 moments = sampleMoments(receiver, vec2(0.0, 0.0), levelOfRadius(receiver, searchRadius)).zw;
    float warped = warpDepth(stored).y;
    float unblocked = min(chebyshev(moments, warped, minDeviation * abs(warped)), 0.999);
    float blockers = min((moments.x - unblocked * warped) / (1.0 - unblocked), warped);
    return min(log(blockers / warped) / (2.0 * warpExponents.y * receiver.mapPerUnit.z), receiver.maxBlockerDistance);
}

float visibility(Receiver receiver) {
    float stored = receiver.mapPosition.z - receiver.bias * receiver.mapPerUnit.z;
    float radius;
    vec4 moments;
#if MIP_HARDENING
    radius = min(frame.spread * momentBlockerDistance(receiver, stored), receiver.maxKernelRadius);
    // Five taps of a finer level hide the blocks that one tap of a coarse level would show.
    float level = levelOfRadius(receiver, 0.5 * radius);
    moments = 0.5 * sampleMoments(receiver, vec2(0.0, 0.0), level);
    vec2 arm = receiver.rotation * crossRadius * radius;
    for (int i = 0; i < 4; ++i) {
        moments += 0.125 * sampleMoments(receiver, arm, level);
        arm = vec2(-arm.y, arm.x);
    }
#else
    radius = blurRadius();
    moments = sampleMoments(receiver, vec2(0.0, 0.0), 0.0);
#endif
    shownPenumbra = radius;

    float bound;
#if EXPONENTIAL
    // The negative warp is concave, so on a slope its mean lies before the centre, by exponent x variance.
    float deviation = 0.5 * radius * length(receiver.slope) * receiver.mapPerUnit.z;
    vec2 warped = warpDepth(stored - warpExponents.y * deviation * deviation);
    vec2 deviations = minDeviation * warpExponents * abs(warped);
    bound = min(chebyshev(moments.xy, warped.x, deviations.x), chebyshev(moments.zw, warped.y, deviations.y));
#else
    bound = chebyshev(moments.xy, warpDepth(stored).x, minDeviation);
#endif
    // The bound is too high behind overlapping blockers. Cutting off its tail darkens that bleeding.
    return clamp((bound - bleedReduction) / (1.0 - bleedReduction), 0.0, 1.0);
}
