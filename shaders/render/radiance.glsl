// Direct light through the shadow mask, ambient light from the probes, the sky, and tone mapping.
#include "ambient/probes.glsl"
#include "camera.glsl"
#include "daylight.glsl"
#include "lamp.glsl"
#include "shading.glsl"

uniform sampler2D emissions;
uniform sampler2D shadowMask;
uniform sampler2D directLight;  // under a list of lights, in place of the mask
uniform sampler2D halfOpenness;
uniform usampler2D halfProbes;

// From the four half-resolution pixels around this one: their occlusion blended, and the light of the one
// that is most surely on this surface. That light still takes this pixel's own normal.
vec3 ambientLight(ivec2 pixel, float viewDistance, vec3 normal, vec3 albedo) {
    ivec2 halfSize = textureSize(halfOpenness, 0);
    vec2 corner = vec2(pixel / 2 + 1) / vec2(halfSize);
    vec2 f = 0.05 + 0.44 * vec2(pixel & 1);
    vec4 weights = vec4(1.0 - f.x, f.x, f.x, 1.0 - f.x) * vec4(f.y, f.y, 1.0 - f.y, 1.0 - f.y) *
                   sameSurface(textureGather(halfOpenness, corner, 1), viewDistance / probeSpacing);
    float openness = dot(weights, textureGather(halfOpenness, corner, 0)) / dot(weights, vec4(1.0));
    ivec2 surest = ivec2(max(weights.y, weights.z) > max(weights.x, weights.w),
                         max(weights.x, weights.y) > max(weights.z, weights.w));
    Probe probe = unpackProbe(texelFetch(halfProbes, min(pixel / 2 + surest, halfSize - 1), 0));
    // As an eye adapts: deep shade is lifted, and even a closed room shows a trace of its form. The lift is
    // that of the place, not of the normal, which would flatten the form.
    float level = luminanceOf(fromRoot(0.25 * (probe.up.rgb + probe.down.rgb) + 0.5 * probe.side.rgb));
    // Many lights fill one another's shadows, and a lift would flatten what is left.
    float lift = LIGHT_LIST == 1 ? 0.45 + 0.025 * pow(level + 0.0001, -0.72) : 0.68 + 0.12 * pow(level + 0.0001, -0.72);
    vec3 light = lightOnSurface(probe, normal) * lift;
    light += (0.012 + 0.004 * (normal.x + normal.y)) * min(3.0 * luminanceOf(daylight.zenith), 1.0);
    // Crevices keep a little of their own colour, as light bounces in them.
    return light * mix(vec3(openness), vec3(1.0), 0.16 + 0.2 * albedo);
}

vec3 surfaceRadiance(ivec2 pixel, vec3 ray, float viewDistance) {
    vec3 albedo = albedoAt(pixel);
    vec3 radiance = albedo * ambientLight(pixel, viewDistance, shadingNormalAt(pixel), albedo);
#if EMISSION
    radiance += texelFetch(emissions, pixel, 0).rgb;
#endif
#if !LIGHT_LIST
    vec3 towardLight;
    vec3 direct = unshadowedLight(eye + viewDistance * ray, towardLight) * texelFetch(shadowMask, pixel, 0).r;
    radiance += direct * reflectedAt(pixel, towardLight);
#endif
    return radiance;
}

// At its true size, but never so small that it vanishes.
vec3 sunDisc(vec3 direction) {
    float pixelAngle = length(rayFromPixel[0].xyz);
    float discRadius =
        max(daylight.tanRadius * inversesqrt(1.0 + daylight.tanRadius * daylight.tanRadius), pixelAngle);
    float outside = distance(direction, daylight.axis) - discRadius;
    float disc = 12.0 * clamp(-outside / pixelAngle, 0.0, 1.0) +
                 0.5 / (1.0 + 60.0 * max(outside, 0.0) * (1.0 + 12.0 * outside));
    return daylight.lamp.w > 0.0 ? vec3(0.0)
                                 : daylight.color * disc * clamp(1.0 + 150.0 * direction.y, 0.0, 1.0);
}

vec3 radianceAt(ivec2 pixel) {
    vec3 ray = rayThrough(pixel);
    float depth = texelFetch(cameraDepth, pixel, 0).r;
    vec3 radiance = depth > 0.0 ? surfaceRadiance(pixel, ray, distanceFromDepth(depth))
                                : skyRadiance(normalize(ray)) + sunDisc(normalize(ray));
#if SPHERE_LIGHT || RECT_LIGHT
    radiance = withLamp(theLamp(), radiance, normalize(ray), distanceFromDepth(depth) * length(ray));
#endif
#if LIGHT_LIST
    radiance += texelFetch(directLight, pixel, 0).rgb;
#endif
    return radiance;
}

// A film's curve: a slight toe, and a shoulder long enough that a penumbra on pale stone keeps its width.
vec3 toneMap(vec3 exposed) {
    vec3 x = min(exposed, 1e4);
    x += 0.035 * luminanceOf(x) * min(luminanceOf(x), 8.0);  // so that strong colours burn out to white
    vec3 mapped = min(x * (x + 0.27) / (x * (0.98 * x + 0.55) + 0.4), 1.0);
    return mix(12.92 * mapped, 1.055 * pow(max(mapped, 1e-6), vec3(1.0 / 2.4)) - 0.055,
               step(0.0031308, mapped));
}
