// The light and the sky, in linear units: a white surface that faces the sun has the radiance `color`.
#include "lamp_shape.glsl"
#include "luminance.glsl"

struct Daylight {
    vec3 color;
    vec3 zenith;
    vec3 horizon;
    vec3 glow;
    vec3 ground;
    vec3 axis;  // toward the sun, or against a lamp's beam
    float tanRadius;
    vec4 lamp;      // its position, and the distance to its target; that is 0 for the sun
    vec3 lampSize;  // half of a rectangle's sides, and a sphere's radius
    vec3 lampRight;
    vec2 cosCone;  // where the beam ends, and where it starts to fade
};
uniform Daylight daylight;

Lamp theLamp() {
    return Lamp(daylight.lamp.xyz, daylight.lamp.w, daylight.axis, daylight.lampRight, daylight.lampSize, RECT_LIGHT == 1, daylight.color);
}

// The light that would reach a point if nothing were in the way.
vec3 unshadowedLight(vec3 position, out vec3 direction) {
    direction = daylight.axis;
    if (daylight.lamp.w == 0.0) {
        return daylight.color;
    }
    vec3 offset = (daylight.lamp.xyz - position) / daylight.lamp.w;
    float distanceSquared = max(dot(offset, offset), 1e-12);
    direction = offset * inversesqrt(distanceSquared);
#if RECT_LIGHT
    vec3 light = lightOfRectangle(theLamp(), offset);
    float strength = length(light);
    direction = strength > 0.0 ? light / strength : direction;
    return daylight.color * strength / (0.8 + 0.2 * strength);
#endif
    float fadeWidth = max(daylight.cosCone.y - daylight.cosCone.x, 1e-7);
    float cone = SPHERE_LIGHT == 1 ? 1.0 : smoothstep(0.0, 1.0, (dot(direction, daylight.axis) - daylight.cosCone.x) / fadeWidth);
    // Inverse square, levelled off near the lamp, and as bright as the sun at the target.
    return daylight.color * cone / (0.2 + 0.8 * distanceSquared);
}

// The sky is drawn darker than it lights, as a photographer would, so that it keeps its blue.
const float skyGain = 1.35;

// Everything beyond the scene but the sun's disc.
vec3 skyRadiance(vec3 direction) {
    float low = 1.0 - abs(direction.y);
    float haze = low * low * low;
    float nearSun = max(dot(direction, daylight.axis), 0.0);
    float nearSun4 = nearSun * nearSun * nearSun * nearSun;
    float glow = nearSun4 * (0.1 + 0.6 * haze + 0.5 * nearSun4 * nearSun4 * nearSun4);
    vec3 sky = mix(daylight.zenith, daylight.horizon, 0.15 * low + 0.85 * haze) + glow * daylight.glow;
    // The ground fades into the haze.
    return mix(sky, daylight.ground, 1.0 - 1.0 / (1.0 + 24.0 * max(-direction.y, 0.0)));
}
