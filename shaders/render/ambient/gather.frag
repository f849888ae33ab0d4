// Each probe sums what its rays meet: a patch of surface, or the sky.
#include "patches.glsl"
#include "render/daylight.glsl"

uniform usampler2D rays;
uniform usampler2D surroundings;
uniform sampler2D patchRadiance;

layout(location = 0) out uvec4 probe;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    int index = texel.x + int(probeCount.x) * texel.y;
    Probe sum = Probe(vec4(0.0), vec4(0.0), vec4(0.0));
    vec3 weights = vec3(0.0);
    for (int i = 0; i < RAYS_PER_PROBE; ++i) {
        uvec2 ray = texelFetch(rays, texelOfEntry(index * RAYS_PER_PROBE + i), 0).xy;
        vec3 direction = unpackSnorm4x8(ray.y).xyz;
        bool escapes = ray.x == 0xFFFFFFFFu;
        vec3 reflected = texelFetch(patchRadiance, texelOfEntry(escapes ? 0 : int(ray.x)), 0).rgb;
        vec3 light = escapes ? skyGain * skyRadiance(direction) : reflected;
        vec3 cosines = vec3(max(direction.y, 0.0), max(-direction.y, 0.0), length(direction.xz));
        sum.up += vec4(cosines.x * light, direction.x * luminanceOf(light));
        sum.down += vec4(cosines.y * light, direction.z * luminanceOf(light));
        sum.side += vec4(cosines.z * light, escapes ? cosines.x : 0.0);
        weights += cosines;
    }
    // The light on two opposite faces differs by four times the mean of radiance times direction.
    float toDifference = 4.0 / float(RAYS_PER_PROBE);
    sum.up *= vec4(vec3(1.0 / weights.x), toDifference);
    sum.down *= vec4(vec3(1.0 / weights.y), toDifference);
    sum.side /= weights.zzzx;
    probe = packProbe(sum, texelFetch(surroundings, texelOfEntry(index), 0).x);
}
