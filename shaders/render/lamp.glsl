// A sphere or a rectangle, drawn where it is, with a little haze around it.
#include "camera.glsl"
#include "daylight.glsl"

const float lampBrightness = 8.0;
const vec3 lampHousing = vec3(0.015);

// Lays it over the radiance of a surface at this distance along a ray of unit length.
vec3 withLamp(vec3 radiance, vec3 ray, float surfaceDistance) {
    vec3 toLamp = daylight.lamp.xyz - eye;
#if RECT_LIGHT
    float facing = dot(ray, daylight.axis);
    float along = dot(toLamp, daylight.axis) / (abs(facing) > 1e-6 ? facing : 1e-6);
    vec3 offset = along * ray - toLamp;
    vec2 beyond = abs(vec2(dot(offset, daylight.lampRight), dot(offset, cross(daylight.axis, daylight.lampRight)))) - daylight.lampSize.xy;
    float outside = length(max(beyond, 0.0));
    float nearest = along;
#else
    float facing = 1.0;
    float along = dot(toLamp, ray);
    float miss = distance(along * ray, toLamp);
    float outside = max(miss - daylight.lampSize.z, 0.0);
    float nearest = along - sqrt(max(daylight.lampSize.z * daylight.lampSize.z - miss * miss, 0.0));
#endif
    // A little slack lets a lamp lie on a ceiling.
    if (nearest <= 0.0 || nearest > 1.002 * surfaceDistance) return radiance;
    float pixels = outside / (along * length(rayFromPixel[0].xyz));
    float coverage = clamp(1.5 - pixels, 0.0, 1.0);  // so that even a lamp of no size shows
    float hazeRadii = outside / (0.012 * min(daylight.lamp.w, along));
    float haze = 0.6 / (1.0 + hazeRadii * (2.0 + hazeRadii * hazeRadii));
    return facing > 0.0 ? mix(radiance + haze * daylight.color, lampBrightness * daylight.color, coverage) : mix(radiance, lampHousing, coverage);
}
