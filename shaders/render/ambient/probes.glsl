// A grid of light probes, one texel each: x across, then rows of y within rows of z.
//   x: light on a surface that faces up, and how much more comes from +x than from -x
//   y: light on a surface that faces down, and likewise for z
//   z: the mean light on upright surfaces, and the fraction of the view upward that is sky
//   w: the probe's surroundings, as ProbeRays packs them
// Colours are stored as fourth roots. That suits eight bits, and keeps a bright probe from swamping a dark
// one.
#include "render/luminance.glsl"

uniform vec3 probeCount;
uniform vec3 firstProbe;
uniform float probeSpacing;

const float brightestAmbient = 4.0;

struct Probe {
    vec4 up;
    vec4 down;
    vec4 side;
};

vec3 fromRoot(vec3 root) {
    return brightestAmbient * root * root * root * root;
}

vec3 toRoot(vec3 light) {
    return sqrt(sqrt(max(light, 0.0) / brightestAmbient));
}

Probe unpackProbe(uvec4 texel) {
    return Probe(unpackUnorm4x8(texel.x), unpackUnorm4x8(texel.y), unpackUnorm4x8(texel.z));
}

// From linear light, with the sideways differences in `w` as amounts of luminance.
uvec4 packProbe(Probe linear, uint surroundings) {
    vec2 lean = 0.5 + 0.25 * vec2(linear.up.w, linear.down.w) / max(luminanceOf(linear.side.rgb), 1e-9);
    return uvec4(packUnorm4x8(vec4(toRoot(linear.up.rgb), lean.x)),
                 packUnorm4x8(vec4(toRoot(linear.down.rgb), lean.y)),
                 packUnorm4x8(vec4(toRoot(linear.side.rgb), linear.side.w)), surroundings);
}

ivec2 texelOfProbe(ivec3 probe) {
    return ivec2(probe.x, probe.y + int(probeCount.y) * probe.z);
}

ivec3 probeOfTexel(ivec2 texel) {
    return ivec3(texel.x, texel.y % int(probeCount.y), texel.y / int(probeCount.y));
}

// How far the probe sees toward +x, +y and +z, or the other way where `backward` is 1; above 1 for no wall.
vec3 clearanceOf(uint surroundings, ivec3 backward) {
    vec3 steps = vec3((uvec3(surroundings) >> uvec3(ivec3(0, 5, 10) + 15 * backward)) & 31u);
    return steps / 30.0 + step(30.5, steps);
}

// 0 in the open, 2 inside a wall or a column, 1 inside something larger.
uint burialOf(uint surroundings) {
    return surroundings >> 30;
}

vec3 lightOnSurface(Probe probe, vec3 normal) {
    vec2 lean = 2.0 * vec2(probe.up.w, probe.down.w) - 1.0;
    vec3 level = fromRoot(normal.y > 0.0 ? probe.up.rgb : probe.down.rgb);
    vec3 side = fromRoot(probe.side.rgb);
    // Through the three values as a parabola in normal.y, so that there is no crease at the equator.
    vec3 opposite = fromRoot(normal.y > 0.0 ? probe.down.rgb : probe.up.rgb);
    vec3 light =
        mix(side, 0.5 * (level + opposite), normal.y * normal.y) + 0.5 * (level - opposite) * abs(normal.y);
    return max(light, 0.3 * side * (1.0 - abs(normal.y))) * max(1.0 + 1.2 * dot(lean, normal.xz), 0.25);
}
