// The probes blended at each half-resolution pixel's surface, and stored as a probe again.
#include "probes.glsl"
#include "render/camera.glsl"

uniform usampler2D probes;

layout(location = 0) out uvec4 blended;

const float lift = 0.33;

// Blends the eight probes about a point, given in probe spacings, leaving out those behind it or a wall.
Probe probesAround(vec3 point, vec3 normal) {
    point = clamp(point, vec3(0.0), probeCount - 1.001);
    ivec3 cell = ivec3(point);
    Probe sum = Probe(vec4(0.0), vec4(0.0), vec4(0.0));
    float total = 0.0;
    for (int i = 0; i < 8; ++i) {
        ivec3 corner = ivec3(i, i >> 1, i >> 2) & 1;
        uvec4 texel = texelFetch(probes, texelOfProbe(cell + corner), 0);
        vec3 toProbe = vec3(cell + corner) - point;
        vec3 apart = abs(toProbe);
        float inFront = clamp(3.0 * (dot(toProbe, normal) + lift), 1e-3, 1.0);
        vec3 seen = clamp((clearanceOf(texel.w, corner) - apart) * 10.0 + 0.5, 1e-3, 1.0);
        vec3 share = (1.0 - apart) * seen;
        float trust = burialOf(texel.w) == 0u ? 1.0 : burialOf(texel.w) == 1u ? 0.03 : 1e-7;
        float weight = share.x * share.y * share.z * inFront * inFront * trust;
        Probe probe = unpackProbe(texel);
        sum =
            Probe(sum.up + weight * probe.up, sum.down + weight * probe.down, sum.side + weight * probe.side);
        total += weight;
    }
    return Probe(sum.up / total, sum.down / total, sum.side / total);
}

void main() {
    ivec2 pixel = 2 * ivec2(gl_FragCoord.xy);
    vec3 fromEye = distanceFromDepth(texelFetch(cameraDepth, pixel, 0).r) * rayThrough(pixel) / probeSpacing;
    vec3 normal = shadingNormalAt(pixel);
    // Off the surface and toward the eye, so that in a corner the point is clearly on one side of each wall.
    vec3 point = (eye - firstProbe) / probeSpacing + fromEye + lift * normal - clamp(fromEye, -0.16, 0.16);
    Probe near = probesAround(point, normal);

    // Ground that stretches beyond the grid takes the light of its top corner, which is in the open.
    Probe open = unpackProbe(texelFetch(probes, texelOfProbe(ivec3(0, probeCount.y - 1.0, 0)), 0));
    vec3 beyond = point - clamp(point, vec3(0.0), probeCount - 1.0);
    float nearness = 1.0 / (1.0 + 0.05 * dot(beyond, beyond));

    float dither = ditherAt(ivec2(gl_FragCoord.xy)) / 255.0;
    blended = uvec4(packUnorm4x8(mix(open.up, near.up, nearness) + dither),
                    packUnorm4x8(mix(open.down, near.down, nearness) + dither),
                    packUnorm4x8(mix(open.side, near.side, nearness) + dither), 0u);
}
