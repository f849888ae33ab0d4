// A Gaussian-weighted square of bilinear comparisons, three ways with one result.
// Ignacio Castano, for The Witness, 2013: a separable kernel of N taps a side needs only (N + 1) / 2.

#if PCF_SIZE_3X3
const int side = 3;
const float kernel[side + 2] = float[](0, 1, 2, 1, 0);
const float kernelSum = 4.0;
#elif PCF_SIZE_5X5
const int side = 5;
const float kernel[side + 2] = float[](0, 1, 3, 4, 3, 1, 0);
const float kernelSum = 12.0;
#else
const int side = 7;
const float kernel[side + 2] = float[](0, 1, 5, 12, 16, 12, 5, 1, 0);
const float kernelSum = 52.0;
#endif

#define KERNEL_TEXELS float(side / 2)
#define SMOOTH_SEAMS
#include "lib/technique.glsl"

// The side + 1 texels under a row of bilinear taps each get a blend of two of the kernel's weights.
vec2 texelWeight(int texel, vec2 fraction) {
    return mix(vec2(kernel[texel + 1]), vec2(kernel[texel]), fraction);
}

float visibility(Receiver receiver) {
    // A comparison tap takes one depth for its four texels, so the bias must span the kernel.
    float depth = (receiver.position.z - receiver.bias * (1.0 + KERNEL_TEXELS)) * receiver.storedPerUnit;
    vec2 position = receiver.uv * frame.atlasSize - 0.5;
    vec2 fraction = fract(position);
    vec2 firstTexel = floor(position) - KERNEL_TEXELS + 0.5;
    shownPenumbra = (KERNEL_TEXELS + 1.0) * receiver.texel.x;

    float sum = 0.0;
#if PCF_METHOD_PLAIN
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) {
            vec2 tap = firstTexel + fraction + vec2(x, y);
            sum += kernel[x + 1] * kernel[y + 1] * compareAt(tap / frame.atlasSize, depth, 0.0);
        }
    }
#else
    for (int y = 0; y < side; y += 2) {
        for (int x = 0; x < side; x += 2) {
            vec2 first = vec2(texelWeight(x, fraction).x, texelWeight(y, fraction).y);
            vec2 second = vec2(texelWeight(x + 1, fraction).x, texelWeight(y + 1, fraction).y);
#if PCF_METHOD_GATHER
            vec4 lit = step(depth, gatherStoredDepths(firstTexel + vec2(x, y) + 0.5));
            sum += dot(lit, vec4(first.x, second.x, second.x, first.x) * vec4(second.yy, first.yy));
#else
            // One tap, placed between two texels so that the hardware splits its weight as they need.
            vec2 weight = first + second;
            vec2 tap = firstTexel + vec2(x, y) + second / weight;
            sum += weight.x * weight.y * compareAt(tap / frame.atlasSize, depth, 0.0);
#endif
        }
    }
#endif
    return sum / (kernelSum * kernelSum);
}
