// One direction of a 7x7 filter over the mask: a Gaussian with sigma 3, or with TAKE_MAXIMUM the maximum.
#include "penumbra_mask.glsl"

uniform sampler2D source;
uniform ivec2 direction;

layout(location = 0) out vec4 filtered;

const float sigma = 3.0;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    filtered = fetchClamped(source, texel);
#if BLUR_BY_DISTANCE
    // Far away the blur narrows, so that it spans no more of the world than the widest penumbra does.
    float texelWidth = decodeDistance(filtered.a) * frame.pixelAngle * float(CELL_PIXELS);
    float stride = clamp(frame.spread * frame.maxReach / (3.0 * texelWidth), 0.34, 1.0);
#else
    const float stride = 1.0;
#endif

    float sum = 0.0;
    float largest = 0.0;
    float weights = 0.0;
    for (int i = -3; i <= 3; ++i) {
        int steps = abs(i) == 1 ? i : int(round(float(i) * stride));
        vec4 found = fetchClamped(source, texel + direction * steps);
        float weight = found.r > 0.0 || UNBLOCKED_IGNORE == 0 ? exp(-float(i * i) / (2.0 * sigma * sigma)) : 0.0;
#if DEPTH_AWARE_BLUR
        weight *= abs(found.a - filtered.a) < tenPercentFarther ? 1.0 : 0.01;
#endif
        sum += weight * found.r;
        largest = max(largest, found.r);
        weights += weight;
        if (abs(i) == 1) filtered.gb = max(filtered.gb, step(foundBySearch, found.gb));
    }
    filtered.r = TAKE_MAXIMUM == 1 ? largest : sum / max(weights, 1e-6);
}
