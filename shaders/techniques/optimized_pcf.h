// Ignacio Castano's filter for The Witness (2013): a Gaussian-weighted square of N x N bilinear comparisons,
// in only (N + 1) / 2 taps a side.
//
//   shadow map --> [optimizedPcfVisibility, each pixel] --> mask
//
// To check a port, compare it with `plain`: the two agree to the hardware's eight bits of bilinear weight.
#include "common.h"

struct OptimizedPcfParameters {
    int size;     // 3, 5 or 7 taps a side
    bool plain;   // take every one of those taps
    bool gather;  // gather depths and compare them here, for a map with no comparison sampler
};

// The receiver's bilinear weights within the 2x2 texels around it.
vec2 texelFraction(Receiver receiver);
// The depths of the 2x2 texels around an offset from the receiver, in the order of a gather.
vec4 gatherCasterDepths(Receiver receiver, vec2 offset);

// Castano's weights for each size, from the centre outward, scaled to sum to 1.
float kernelWeight(int size, int tap) {
    vec4 weights = size == 3 ? vec4(2, 1, 0, 0) / 4.0 : size == 5 ? vec4(4, 3, 1, 0) / 12.0 : vec4(16, 12, 5, 1) / 52.0;
    return abs(tap) < 4 ? weights[min(abs(tap), 3)] : 0.0;
}

// Each texel lies under two neighbouring bilinear taps, and takes a blend of their weights.
float texelWeight(int size, int texel, float fraction) {
    return mix(kernelWeight(size, texel), kernelWeight(size, texel - 1), fraction);
}

float optimizedPcfVisibility(OptimizedPcfParameters parameters, Receiver receiver) {
    int size = parameters.size;
    int halfSize = size / 2;
    // A comparison tap takes one depth for its four texels, so the bias must span the kernel.
    float depth = receiver.position.z - receiver.bias * float(1 + halfSize);
    float sum = 0.0;
    if (parameters.plain) {
        for (int y = -halfSize; y <= halfSize; ++y) {
            for (int x = -halfSize; x <= halfSize; ++x) {
                float weight = kernelWeight(size, x) * kernelWeight(size, y);
                sum += weight * compareDepth(receiver, vec2(x, y) * receiver.texelSize, depth);
            }
        }
    } else {
        vec2 fraction = texelFraction(receiver);
        for (int y = -halfSize; y <= halfSize; y += 2) {
            for (int x = -halfSize; x <= halfSize; x += 2) {
                vec2 low = vec2(texelWeight(size, x, fraction.x), texelWeight(size, y, fraction.y));
                vec2 high = vec2(texelWeight(size, x + 1, fraction.x), texelWeight(size, y + 1, fraction.y));
                vec2 lowTexel = vec2(x, y) - fraction;
                if (parameters.gather) {
                    vec4 visible = step(depth, gatherCasterDepths(receiver, (lowTexel + 0.5) * receiver.texelSize));
                    sum += dot(visible, vec4(low.x, high.x, high.x, low.x) * vec4(high.yy, low.yy));
                } else {
                    // One tap, placed between 2x2 texels so that the hardware splits its weight as they need.
                    vec2 weight = low + high;
                    vec2 offset = (lowTexel + high / weight) * receiver.texelSize;
                    sum += weight.x * weight.y * compareDepth(receiver, offset, depth);
                }
            }
        }
    }
    return sum;
}
