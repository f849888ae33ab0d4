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

    vec2 uvPerTexel = 1.0 / frame.atlasSize;
    float sum = 0.0;
#if PCF_METHOD_PLAIN
    for (int i = 0; i < side * side; ++i) {
        ivec2 tap = ivec2(i % side, i / side);
        vec2 uv = (firstTexel + fraction + vec2(tap)) * uvPerTexel;
        sum += kernel[tap.x + 1] * kernel[tap.y + 1] * compareAt(uv, depth, 0.0);
    }
#else
    // The weights of each pair of texels along x, and in the other component along y.
    const int pairs = (side + 1) / 2;
    vec2 first[pairs];
    vec2 second[pairs];
    for (int i = 0; i < pairs; ++i) {
        first[i] = texelWeight(2 * i, fraction);
        second[i] = texelWeight(2 * i + 1, fraction);
    }
    for (int i = 0; i < pairs * pairs; ++i) {
        ivec2 pair = ivec2(i % pairs, i / pairs);
        vec2 low = vec2(first[pair.x].x, first[pair.y].y);
        vec2 high = vec2(second[pair.x].x, second[pair.y].y);
#if PCF_METHOD_GATHER
        vec4 lit = step(depth, gatherStoredDepths(firstTexel + vec2(2 * pair) + 0.5));
        sum += dot(lit, vec4(low.x, high.x, high.x, low.x) * vec4(high.yy, low.yy));
#else
        // One tap, placed between two texels so that the hardware splits its weight as they need.
        vec2 weight = low + high;
        vec2 uv = (firstTexel + vec2(2 * pair) + high / weight) * uvPerTexel;
        sum += weight.x * weight.y * compareAt(uv, depth, 0.0);
#endif
    }
#endif
    return sum / (kernelSum * kernelSum);
}
