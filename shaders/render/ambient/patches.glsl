// Long lists, stored row after row in textures of one width, and the patches of surface that probes see.
#include "probes.glsl"

ivec2 texelOfEntry(int index) {
    return ivec2(index % LIST_WIDTH, index / LIST_WIDTH);
}

ivec3 nodeCount() {
    return NODES_PER_PROBE * ivec3(probeCount);
}

struct Patch {
    ivec3 node;
    vec3 inProbes;  // its position, in probe spacings
    vec3 normal;
    vec3 albedo;
    ivec2 witness;  // the texel of the nearest probe that sees it
};

Patch unpackPatch(uvec4 texel) {
    ivec3 count = nodeCount();
    int index = int(texel.x);
    ivec3 node = ivec3(index % count.x, index / count.x % count.y, index / (count.x * count.y));
    return Patch(node, vec3(node - 1) / float(NODES_PER_PROBE), unpackSnorm4x8(texel.y).xyz,
                 unpackUnorm4x8(texel.z).rgb,
                 ivec2(int(texel.w) % int(probeCount.x), int(texel.w) / int(probeCount.x)));
}
