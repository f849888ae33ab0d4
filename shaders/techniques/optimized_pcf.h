// Ignacio Castano's filter for The Witness (2013): a Gaussian-weighted square of N x N bilinear comparisons, in only
// (N + 1) / 2 taps a side.
//
//   shadow map --> [visibility, each pixel] --> mask
//
// To check a port, compare it with an export of --pcf-method plain. The two agree to the hardware's eight bits of
// bilinear weight.

// Castano's weights for each size, from the centre outward, scaled to sum to 1.
float kernelWeight(int tap) {
    vec4 weights = PCF_SIZE == 3   ? vec4(2.0, 1.0, 0.0, 0.0) / 4.0
                   : PCF_SIZE == 5 ? vec4(4.0, 3.0, 1.0, 0.0) / 12.0
                                   : vec4(16.0, 12.0, 5.0, 1.0) / 52.0;
    return abs(tap) < 4 ? weights[min(abs(tap), 3)] : 0.0;
}

// Each texel lies under two neighbouring bilinear taps, and takes a blend of their weights.
float texelWeight(int texel, float fraction) {
    return mix(kernelWeight(texel), kernelWeight(texel - 1), fraction);
}

float visibility(Receiver receiver) {
    const int halfSize = PCF_SIZE / 2;
    shownPenumbra = float(halfSize + 1) * receiver.texelSize.x;
    // A comparison tap takes one depth for its four texels, so the bias must span the kernel.
    float depth = receiver.position.z - receiver.bias * float(1 + halfSize);
    float sum = 0.0;
#if PCF_PLAIN
    for (int y = -halfSize; y <= halfSize; ++y) {
        for (int x = -halfSize; x <= halfSize; ++x) {
            sum += kernelWeight(x) * kernelWeight(y) * compareDepth(receiver, vec2(x, y) * receiver.texelSize, depth);
        }
    }
#else
    vec2 fraction = texelFraction(receiver);
    for (int y = -halfSize; y <= halfSize; y += 2) {
        for (int x = -halfSize; x <= halfSize; x += 2) {
            vec2 low = vec2(texelWeight(x, fraction.x), texelWeight(y, fraction.y));
            vec2 high = vec2(texelWeight(x + 1, fraction.x), texelWeight(y + 1, fraction.y));
            vec2 lowTexel = vec2(x, y) - fraction;
#if PCF_GATHER
            vec4 visible = step(depth, gatherCasterDepths(receiver, (lowTexel + 0.5) * receiver.texelSize));
            sum += dot(visible, vec4(low.x, high.x, high.x, low.x) * vec4(high.yy, low.yy));
#else
            // One tap, placed between 2x2 texels so that the hardware splits its weight as they need.
            vec2 weight = low + high;
            vec2 offset = (lowTexel + high / weight) * receiver.texelSize;
            sum += weight.x * weight.y * compareDepth(receiver, offset, depth);
#endif
        }
    }
#endif
    return sum;
}
