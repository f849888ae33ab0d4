// The probes blended at each half-resolution pixel's surface, and stored as a probe again.
#include "probes.glsl"
#include "render/camera.glsl"

uniform usampler2D probes;

layout(location = 0) out uvec4 blended;

void main() {
    ivec2 pixel = 2 * ivec2(gl_FragCoord.xy);
    vec3 fromEye = distanceFromDepth(texelFetch(cameraDepth, pixel, 0).r) * rayThrough(pixel) / probeSpacing;
    // Off the surface and toward the eye, so that in a corner the point is clearly on one side of each wall.
    vec3 point = (eye - firstProbe) / probeSpacing + fromEye + 0.3 * shadingNormalAt(pixel) - clamp(fromEye, -0.1, 0.1);
    Probe near = probesAround(probes, point);

    // Ground that stretches beyond the grid takes the light of its top corner, which is in the open.
    Probe open = unpackProbe(texelFetch(probes, texelOfProbe(ivec3(0, probeCount.y - 1.0, 0)), 0));
    vec3 beyond = point - clamp(point, vec3(0.0), probeCount - 1.0);
    float nearness = 1.0 / (1.0 + 0.05 * dot(beyond, beyond));

    float dither = ditherAt(ivec2(gl_FragCoord.xy)) / 255.0;
    blended = uvec4(packUnorm4x8(mix(open.up, near.up, nearness) + dither),
                    packUnorm4x8(mix(open.down, near.down, nearness) + dither),
                    packUnorm4x8(mix(open.side, near.side, nearness) + dither), 0u);
}
