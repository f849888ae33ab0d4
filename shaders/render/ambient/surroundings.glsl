// What a probe gives a surface: light to scatter, and something to mirror.
#include "probes.glsl"
#include "render/daylight.glsl"

uniform usampler2D halfProbes;

// As an eye adapts, deep shade is lifted. The lift is that of the place, not of the normal, which would flatten the form.
float liftAt(Probe probe) {
    float level = luminanceOf(fromRoot(0.25 * (probe.up.rgb + probe.down.rgb) + 0.5 * probe.side.rgb));
    float lift = pow(level + 0.0001, -0.72);
    // Many lights fill one another's shadows, and a lift would flatten what is left.
    return LIGHT_LIST == 1 ? 0.45 + 0.025 * lift : 0.68 + 0.12 * lift;
}

vec3 ambientLight(Probe probe, vec3 normal) {
    // Even a closed room shows a trace of its form.
    float trace = (0.012 + 0.004 * (normal.x + normal.y)) * min(3.0 * luminanceOf(daylight.zenith), 1.0);
    return lightOnSurface(probe, normal) * liftAt(probe) + trace;
}

// The light on an upright surface is mixed with the sky's and the ground's. This is the walls' brightness against it.
float wallsBrightness(Probe probe) {
    float skyLight = probe.side.w * skyGain * luminanceOf(mix(daylight.zenith, daylight.horizon, 0.1));
    float walls = (luminanceOf(fromRoot(probe.up.rgb)) - skyLight) / max(1.0 - probe.side.w, 0.05);
    return clamp(0.7 * walls / max(luminanceOf(fromRoot(probe.side.rgb)), 1e-6), 0.3, 1.0);
}

// A probe knows how much sky it sees, but not where. So the sky is taken for a cap overhead, with walls
// around it and the ground below.
vec3 mirroredLight(Probe probe, vec3 normal, vec3 towardEye, float roughness) {
    float alpha = roughness * roughness;
    vec3 direction = normalize(mix(reflect(-towardEye, normal), normal, alpha));
    float blur = 0.02 + alpha;
    float rim = sqrt(1.0 - smoothstep(0.0, 0.9, probe.side.w));
    float sky = smoothstep(-blur, blur, direction.y - rim) * smoothstep(0.05, 0.3, probe.side.w);
    vec3 blurred = ambientLight(probe, direction);
    float ground = 1.0 - smoothstep(-blur, blur, direction.y + 0.25 * rim);
    vec3 solid = mix(wallsBrightness(probe) * blurred, ambientLight(probe, vec3(0.0, -1.0, 0.0)), ground);
    return mix(mix(solid, skyRadiance(direction), sky), blurred, smoothstep(0.0, 0.6, alpha));
}
