// A sphere or a rectangle, drawn where it is, with a little haze around it.
#include "camera.glsl"
#include "lamp_shape.glsl"

const float lampBrightness = 8.0;
const vec3 lampHousing = vec3(0.015);

// Lays it over the radiance of a surface at this distance along a ray of unit length.
vec3 withLamp(Lamp lamp, vec3 radiance, vec3 ray, float surfaceDistance) {
    vec3 toLamp = lamp.position - eye;
    float facing = 1.0;
    float along;    // the distance at which the ray passes it
    float outside;  // by how much it misses
    float nearest;
    if (lamp.isRectangle) {
        facing = dot(ray, lamp.axis);
        along = dot(toLamp, lamp.axis) / (abs(facing) > 1e-6 ? facing : 1e-6);
        vec3 offset = along * ray - toLamp;
        vec2 beyond = abs(vec2(dot(offset, lamp.right), dot(offset, cross(lamp.axis, lamp.right)))) - lamp.size.xy;
        outside = length(max(beyond, 0.0));
        nearest = along;
    } else {
        along = dot(toLamp, ray);
        float miss = distance(along * ray, toLamp);
        outside = max(miss - lamp.size.z, 0.0);
        nearest = along - sqrt(max(lamp.size.z * lamp.size.z - miss * miss, 0.0));
    }
    // A little slack lets a lamp lie on a ceiling.
    if (nearest <= 0.0 || nearest > 1.002 * surfaceDistance) return radiance;
    float pixels = outside / (along * length(rayFromPixel[0].xyz));
    float coverage = clamp(1.5 - pixels, 0.0, 1.0);  // so that even a lamp of no size shows
    float hazeRadii = outside / (hazeRadius * min(lamp.targetDistance, along));
    float haze = 0.6 / (1.0 + hazeRadii * (2.0 + hazeRadii * hazeRadii));
    return facing > 0.0 ? mix(radiance + haze * lamp.color, lampBrightness * lamp.color, coverage) : mix(radiance, lampHousing, coverage);
}
