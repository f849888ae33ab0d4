// Screen-space ambient occlusion at half resolution, for the crevices that are finer than the probes.
// It follows the Alchemy estimator of McGuire, Osman, Bukowski and Hennessy. Lengths are in probe spacings.
#include "camera.glsl"

uniform float probeSpacing;

layout(location = 0) out vec2 openness;  // and the view distance

const int taps = 7;
const float radius = 1.3;

// Each 4x4 pixels take sixteen different turns, which the blur then averages.
float turnAt(ivec2 pixel) {
    ivec2 low = pixel & 1;
    ivec2 high = pixel >> 1 & 1;
    return (float(8 * (low.x ^ low.y) + 4 * low.y + 2 * (high.x ^ high.y) + high.y) + 0.5) / 16.0;
}

float distanceAt(ivec2 pixel) {
    return distanceFromDepth(texelFetch(cameraDepth, pixel, 0).r) / probeSpacing;
}

void main() {
    ivec2 size = textureSize(cameraDepth, 0);
    ivec2 pixel = 2 * ivec2(gl_FragCoord.xy);
    float viewDistance = distanceAt(pixel);
    vec3 position = viewDistance * rayThrough(pixel);
    vec3 normal = shadingNormalAt(pixel);
    float pixelWidth = viewDistance * length(rayFromPixel[0].xyz);
    float reach = min(radius, 0.11 * float(size.y) * pixelWidth);

    float turn = turnAt(ivec2(gl_FragCoord.xy));
    vec2 spoke = vec2(cos(6.2831853 * turn), sin(6.2831853 * turn)) * reach / pixelWidth;
    const mat2 goldenTurn = mat2(-0.7373688, 0.6754903, -0.6754903, -0.7373688);
    float hidden = 0.0;
    for (int i = 0; i < taps; ++i) {
        float along = (float(i) + fract(5.0 * turn)) / float(taps);
        ivec2 other = clamp(pixel + ivec2(round(spoke * along * (0.35 + 0.65 * along))), ivec2(0), size - 1);
        vec3 offset = (distanceAt(other) * rayThrough(other) - position) / reach;
        float lengthSquared = dot(offset, offset);
        float rise = dot(offset, normal) * inversesqrt(lengthSquared + 1e-5);
        hidden += max(rise - 0.12, 0.0) * max(1.0 - lengthSquared, 0.0);
        spoke = goldenTurn * spoke;
    }
    openness = vec2(1.0 - 2.5 * hidden / float(taps), min(viewDistance, 6e4));
}
