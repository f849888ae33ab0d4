// Adds to each patch's direct light what it reflects of the probes' light so far.
#include "patches.glsl"

uniform usampler2D patches;
uniform usampler2D probes;
uniform sampler2D directRadiance;

layout(location = 0) out vec4 radiance;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    Patch surface = unpackPatch(texelFetch(patches, texel, 0));
    vec3 ambient = lightOnSurface(unpackProbe(texelFetch(probes, surface.witness, 0)), surface.normal);
    radiance = texelFetch(directRadiance, texel, 0) + vec4(surface.albedo * ambient, 0.0);
}
