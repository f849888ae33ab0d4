// Direct light through the shadow mask, ambient light from the probes, the sky, and tone mapping.
#include "ambient/probes.glsl"
#include "camera.glsl"
#include "daylight.glsl"

uniform sampler2D albedos;
uniform sampler2D shadowMask;
uniform sampler2D halfOpenness;
uniform usampler2D probes;
uniform vec3 eye;
uniform float exposure;

layout(location = 0) out vec4 color;  // sRGB, and luma for the anti-aliasing

float opennessAt(ivec2 pixel, float viewDistance) {
    vec2 corner = vec2(pixel / 2 + 1) / vec2(textureSize(halfOpenness, 0));
    vec2 f = 0.05 + 0.45 * vec2(pixel & 1);
    vec4 weights = vec4(1.0 - f.x, f.x, f.x, 1.0 - f.x) * vec4(f.y, f.y, 1.0 - f.y, 1.0 - f.y) *
                   sameSurface(textureGather(halfOpenness, corner, 1), viewDistance / probeSpacing);
    return dot(weights, textureGather(halfOpenness, corner, 0)) / dot(weights, vec4(1.0));
}

vec3 ambientLight(vec3 position, vec3 normal) {
    // Off the surface and toward the eye, so that in a corner the point is clearly on one side of each wall.
    vec3 point = (position - firstProbe) / probeSpacing + 0.3 * normal + clamp((eye - position) / probeSpacing, -0.1, 0.1);
    // Ground that stretches beyond the grid takes the light of its top corner, which is in the open.
    vec3 beyond = abs(point - clamp(point, vec3(0.0), probeCount - 1.0));
    vec3 open = lightOnSurface(unpackProbe(texelFetch(probes, texelOfProbe(ivec3(0, probeCount.y - 1.0, 0)), 0)), normal);
    vec3 light = mix(open, lightOnSurface(probesAround(probes, point), normal), 1.0 / (1.0 + 0.05 * dot(beyond, beyond)));
    // As an eye adapts: deep shade is lifted, and darkness stays dark.
    return light * (0.5 + 0.42 * inversesqrt(luminanceOf(light) + 0.012));
}

// A faint, broad highlight, as on honed stone.
float sheen(vec3 normal, vec3 towardLight, vec3 towardEye) {
    vec3 halfway = towardLight + towardEye;
    float alignment = dot(normal, halfway);
    float spread = 1.0 - 0.93 * min(alignment * alignment / max(dot(halfway, halfway), 1e-6), 1.0);
    return 0.0003 / (spread * spread);
}

vec3 surfaceRadiance(ivec2 pixel, vec3 ray, float viewDistance) {
    vec3 position = eye + viewDistance * ray;
    vec3 normal = shadingNormalAt(pixel);
    vec3 albedo = texelFetch(albedos, pixel, 0).rgb;
    albedo *= albedo;
    vec3 towardLight;
    vec3 direct = unshadowedLight(position, towardLight);
    direct *= max(dot(normal, towardLight), 0.0) * texelFetch(shadowMask, pixel, 0).r;
    // Crevices keep a little of their own colour, as light bounces in them.
    vec3 openness = mix(vec3(opennessAt(pixel, viewDistance)), vec3(1.0), 0.1 + 0.3 * albedo);
    return direct * (albedo + sheen(normal, towardLight, -normalize(ray))) + albedo * openness * ambientLight(position, normal);
}

// At its true size, but never so small that it vanishes.
vec3 sunDisc(vec3 direction) {
    float pixelAngle = length(rayFromPixel[0].xyz);
    float discRadius = max(daylight.tanRadius * inversesqrt(1.0 + daylight.tanRadius * daylight.tanRadius), pixelAngle);
    float outside = distance(direction, daylight.axis) - discRadius;
    float disc = 12.0 * clamp(-outside / pixelAngle, 0.0, 1.0) + 0.5 / (1.0 + 60.0 * max(outside, 0.0) * (1.0 + 12.0 * outside));
    return daylight.spot.w > 0.0 ? vec3(0.0) : daylight.color * disc * clamp(1.0 + 150.0 * direction.y, 0.0, 1.0);
}

// A film's curve: a slight toe, and a shoulder long enough that a penumbra on pale stone keeps its width.
vec3 toneMap(vec3 radiance) {
    vec3 x = min(radiance * exposure, 1e4);
    x += 0.035 * luminanceOf(x) * min(luminanceOf(x), 8.0);  // so that strong colours burn out to white
    vec3 mapped = x * (x + 0.36) / (x * (x + 0.62) + 0.5);
    return mix(12.92 * mapped, 1.055 * pow(max(mapped, 1e-6), vec3(1.0 / 2.4)) - 0.055, step(0.0031308, mapped));
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 ray = rayThrough(pixel);
    float depth = texelFetch(cameraDepth, pixel, 0).r;
    vec3 radiance = depth > 0.0 ? surfaceRadiance(pixel, ray, distanceFromDepth(depth))
                                : skyRadiance(normalize(ray)) + sunDisc(normalize(ray));
    // Roberts's R2 sequence as dither, so that the sky does not band.
    float dither = fract(dot(vec2(pixel & 255), vec2(0.7548777, 0.5698403))) - 0.5;
    vec3 encoded = toneMap(radiance) + 0.98 * dither / 255.0;
    color = vec4(encoded, luminanceOf(encoded));
}
