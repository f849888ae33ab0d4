// Blurs the probes along one axis, and never through a wall. Neighbours cast different rays, so this
// also gives each probe eight times as many.
#include "probes.glsl"
#include "render/daylight.glsl"

uniform usampler2D probes;
uniform int axis;

layout(location = 0) out uvec4 blurred;

Probe linearProbe(ivec3 at) {
    Probe stored = unpackProbe(texelFetch(probes, texelOfProbe(at), 0));
    vec3 side = fromRoot(stored.side.rgb);
    vec2 difference = (4.0 * vec2(stored.up.w, stored.down.w) - 2.0) * luminanceOf(side);
    return Probe(vec4(fromRoot(stored.up.rgb), difference.x), vec4(fromRoot(stored.down.rgb), difference.y),
                 vec4(side, stored.side.w));
}

// A probe inside a wall takes the light of its darker neighbour in the open. A moulding with no better probe
// near it then does not turn black.
uvec4 borrowed(ivec3 here, ivec3 stride, uvec4 own) {
    uvec4 best = own;
    float darkest = 1e9;
    for (int side = -1; side <= 1; side += 2) {
        uvec4 other =
            texelFetch(probes, texelOfProbe(clamp(here + side * stride, ivec3(0), ivec3(probeCount) - 1)), 0);
        float level = luminanceOf(unpackProbe(other).side.rgb);
        if (burialOf(other.w) == 0u && level < darkest) {
            darkest = level;
            best.xyz = other.xyz;
        }
    }
    return best;
}

void main() {
    ivec3 here = probeOfTexel(ivec2(gl_FragCoord.xy));
    uvec4 texel = texelFetch(probes, ivec2(gl_FragCoord.xy), 0);
    uint surroundings = texel.w;
    ivec3 stride = ivec3(equal(ivec3(axis), ivec3(0, 1, 2)));
    if (burialOf(surroundings) == 2u) {
        blurred = borrowed(here, stride, texel);
        return;
    }
    bool seesAhead =
        clearanceOf(surroundings, ivec3(0))[axis] > 1.5 && here[axis] + 1 < int(probeCount[axis]);
    bool seesBehind = clearanceOf(surroundings, ivec3(1))[axis] > 1.5 && here[axis] > 0;
    // A neighbour behind a wall is replaced by the other one.
    Probe ahead = linearProbe(here + stride * (seesAhead ? 1 : -int(seesBehind)));
    Probe behind = linearProbe(here - stride * (seesBehind ? 1 : -int(seesAhead)));
    Probe own = linearProbe(here);
    blurred = packProbe(Probe(0.5 * own.up + 0.25 * (ahead.up + behind.up),
                              0.5 * own.down + 0.25 * (ahead.down + behind.down),
                              0.5 * own.side + 0.25 * (ahead.side + behind.side)),
                        surroundings);
}
