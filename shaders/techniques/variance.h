// Variance shadow maps (Donnelly and Lauritzen, 2006), and their exponential form (Lauritzen, 2008), which
// warps depth first and so bleeds far less light.
//
//   shadow map --> [depthMoments] --> [separable blur] --> [varianceVisibility, each pixel] --> mask
//                   1/2 x 1/2          or a mip chain
//                   RG32F or RGBA32F
//
// The blur is an ordinary one, and is left to the host. With a mip chain in its place, one fetch sizes the
// penumbra and five filter it, as in Google's Filament.
#include "common.h"

struct VarianceParameters {
    float spread;
    float blurRadius;
    float bleedReduction;  // visibility under this becomes 0
    bool exponential;
    bool mipHardening;  // needs `exponential`
};

// The stored depths of the 2x2 texels from this one.
vec4 gatherMapTexels(ivec2 texel);
vec4 sampleMoments(Receiver receiver, vec2 offset, float level);

// The positive warp's is as high as the square of a float allows. The negative one only removes what bleeds
// through that, and a higher exponent would cost it precision.
CONSTANT vec2 warpExponents = vec2(40.0, 8.0);
// A standard deviation of stored depth below this is rounding, and would show as acne.
CONSTANT float minDeviation = 2e-4;
// Of five taps in a cross, the outer four lie at this fraction of the radius and hold half of the weight,
// which with their own footprints gives the variance of a disc.
CONSTANT float crossRadius = 0.8;

// Both rise with depth. Plain depth is centred, for one more bit of precision.
vec2 warpDepth(VarianceParameters parameters, float stored) {
    if (parameters.exponential) {
        vec2 signs = vec2(1.0, -1.0);
        return signs * exp(signs * warpExponents * (2.0 * clamp(stored, 0.0, 1.0) - 1.0));
    } else {
        return vec2(stored - 0.5, 0.0);
    }
}

vec4 depthMoments(VarianceParameters parameters, ivec2 texel) {
    vec4 depths = gatherMapTexels(2 * texel);
    vec4 moments = vec4(0.0, 0.0, 0.0, 0.0);
    for (int i = 0; i < 4; ++i) {
        vec2 warped = warpDepth(parameters, depths[i]);
        moments += 0.25 * vec4(warped.x, warped.x * warped.x, warped.y, warped.y * warped.y);
    }
    return moments;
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
float momentBlockerDistance(VarianceParameters parameters, Receiver receiver, float stored) {
    float searchRadius = min(parameters.spread * receiver.maxBlockerDistance, receiver.maxKernelRadius);
    vec2 moments = sampleMoments(receiver, vec2(0.0, 0.0), levelOfRadius(receiver, searchRadius)).zw;
    float warped = warpDepth(parameters, stored).y;
    float unblocked = min(chebyshev(moments, warped, minDeviation * abs(warped)), 0.999);
    float blockers = min((moments.x - unblocked * warped) / (1.0 - unblocked), warped);
    return min(log(blockers / warped) / (2.0 * warpExponents.y * receiver.mapPerUnit.z), receiver.maxBlockerDistance);
}

float varianceVisibility(VarianceParameters parameters, Receiver receiver, out float radius) {
    float stored = receiver.mapPosition.z - receiver.bias * receiver.mapPerUnit.z;
    vec4 moments;
    if (parameters.mipHardening) {
        radius = min(parameters.spread * momentBlockerDistance(parameters, receiver, stored), receiver.maxKernelRadius);
        // Five taps of a finer level hide the blocks that one tap of a coarse level would show.
        float level = levelOfRadius(receiver, 0.5 * radius);
        moments = 0.5 * sampleMoments(receiver, vec2(0.0, 0.0), level);
        vec2 arm = receiver.rotation * crossRadius * radius;
        for (int i = 0; i < 4; ++i) {
            moments += 0.125 * sampleMoments(receiver, arm, level);
            arm = vec2(-arm.y, arm.x);
        }
    } else {
        radius = parameters.blurRadius;
        moments = sampleMoments(receiver, vec2(0.0, 0.0), 0.0);
    }

    float bound;
    if (parameters.exponential) {
        // The negative warp is concave, so on a slope its mean lies before the centre, by exponent x variance.
        float deviation = 0.5 * radius * length(receiver.slope) * receiver.mapPerUnit.z;
        vec2 warped = warpDepth(parameters, stored - warpExponents.y * deviation * deviation);
        vec2 deviations = minDeviation * warpExponents * abs(warped);
        bound = min(chebyshev(moments.xy, warped.x, deviations.x), chebyshev(moments.zw, warped.y, deviations.y));
    } else {
        bound = chebyshev(moments.xy, warpDepth(parameters, stored).x, minDeviation);
    }
    // The bound is too high behind overlapping blockers. Cutting off its tail darkens that bleeding.
    return clamp((bound - parameters.bleedReduction) / (1.0 - parameters.bleedReduction), 0.0, 1.0);
}
