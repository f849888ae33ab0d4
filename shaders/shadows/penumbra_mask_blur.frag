// One direction of a 7x7 filter over the mask: a Gaussian with sigma 3, or with TAKE_MAXIMUM the maximum.
#include "penumbra_mask.glsl"

uniform sampler2D source;
uniform ivec2 direction;

layout(location = 0) out vec4 filtered;

const float sigma = 3.0;
const float gaussianSum = 5.71;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    float depth = fetchClamped(cameraDepth, middlePixel(texel)).r;
#if BLUR_BY_DISTANCE
    // Far away the blur narrows, so that it spans no more of the world than the widest penumbra does.
    float texelWidth = frame.nearDistance / max(depth, 1e-9) * frame.pixelAngle * float(CELL_PIXELS);
    float stride = clamp(frame.spread * frame.maxReach / (3.0 * texelWidth), 0.34, 1.0);
#else
    const float stride = 1.0;
#endif

    float sum = 0.0;
    float largest = 0.0;
    float weights = 0.0;
    vec2 flags = fetchClamped(source, texel).gb;
    for (int i = -3; i <= 3; ++i) {
        int steps = abs(i) == 1 ? i : int(round(float(i) * stride));
        ivec2 neighbour = texel + direction * steps;
        vec4 found = fetchClamped(source, neighbour);
        float weight = found.a * exp(-float(i * i) / (2.0 * sigma * sigma));
#if DEPTH_AWARE_BLUR
        weight *= abs(fetchClamped(cameraDepth, middlePixel(neighbour)).r - depth) <= 0.1 * depth ? 1.0 : 0.01;
#endif
        sum += weight * found.r;
        largest = max(largest, found.r);
        weights += weight;
        if (abs(i) == 1) flags = max(flags, step(foundBySearch, found.gb));
    }

#if TAKE_MAXIMUM
    filtered = vec4(largest, flags, min(weights, 1.0));
#else
    filtered = vec4(sum / max(weights, 1e-6), flags, weights / gaussianSum);
#endif
}
