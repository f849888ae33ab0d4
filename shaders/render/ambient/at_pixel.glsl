// The ambient light of a pixel's surface.
#include "render/shading.glsl"
#include "surroundings.glsl"

uniform sampler2D halfOpenness;

struct Ambient {
    Probe probe;
    vec3 openness;
};

// From the four half-resolution pixels around this one: their occlusion blended, and the light of the one
// that is most surely on this surface. That light still takes this pixel's own normal.
Ambient ambientAt(ivec2 pixel, float viewDistance, vec3 albedo) {
    ivec2 halfSize = textureSize(halfOpenness, 0);
    vec2 corner = vec2(pixel / 2 + 1) / vec2(halfSize);
    vec2 f = 0.05 + 0.44 * vec2(pixel & 1);
    vec4 weights = vec4(1.0 - f.x, f.x, f.x, 1.0 - f.x) * vec4(f.y, f.y, 1.0 - f.y, 1.0 - f.y) *
                   sameSurface(textureGather(halfOpenness, corner, 1), viewDistance / probeSpacing);
    float openness = dot(weights, textureGather(halfOpenness, corner, 0)) / dot(weights, vec4(1.0));
    ivec2 surest = ivec2(max(weights.y, weights.z) > max(weights.x, weights.w),
                         max(weights.x, weights.y) > max(weights.z, weights.w));
    Probe probe = unpackProbe(texelFetch(halfProbes, min(pixel / 2 + surest, halfSize - 1), 0));
    openness = min(openness, texelFetch(finishes, pixel, 0).a);
    // Crevices keep a little of their own colour, as light bounces in them.
    return Ambient(probe, mix(vec3(openness), vec3(1.0), 0.16 + 0.2 * albedo));
}
