// The radiance of each pixel: direct light through the shadow mask, ambient light from the probes, and the sky.
#include "ambient/at_pixel.glsl"
#include "lamp.glsl"

uniform sampler2D emissions;
uniform sampler2D directLight;  // under a list of lights, in place of the mask

layout(location = 0) out vec4 color;

vec3 surfaceRadiance(ivec2 pixel, vec3 ray, float viewDistance) {
    Finish finish = finishAt(pixel);
    vec3 normal = normalize(shadingNormalAt(pixel));
    vec3 towardEye = -normalize(ray);
    Ambient ambient = ambientAt(pixel, viewDistance, finish.color);
    Reflectance reflectance = ambientReflectanceOf(finish, normal, towardEye);
    vec3 radiance = ambient.openness * (reflectance.diffuse * ambientLight(ambient.probe, normal) +
                                        reflectance.mirrored * mirroredLight(ambient.probe, normal, towardEye, finish.roughness));
#if TRANSLUCENCY
    radiance += ambient.openness * translucencyAt(pixel) * ambientLight(ambient.probe, -normal);
#endif
#if EMISSION
    radiance += texelFetch(emissions, pixel, 0).rgb;
#endif
#if !LIGHT_LIST
    vec3 position = eye + viewDistance * ray;
    vec3 towardLight;
    vec3 direct = unshadowedLight(position, towardLight) * arrivingAt(pixel);
    LightShape shape = daylight.lamp.w > 0.0 ? shapeFrom(position, theLamp()) : discAt(daylight.axis, daylight.tanRadius);
    radiance += direct * reflectedAt(pixel, towardLight, shape);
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

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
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
    color = vec4(min(radiance, largestRadiance), 1.0);
}
