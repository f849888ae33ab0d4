// The light that each patch reflects straight from the sun or a lamp.
#include "patches.glsl"
#include "render/daylight.glsl"

uniform usampler2D patches;
uniform usampler2D links;

layout(location = 0) out vec4 radiance;

// Walks from node to node along the ray, as Amanatides and Woo do through voxels. `reach` is in nodes.
bool isClear(ivec3 node, vec3 direction, float reach) {
    ivec3 count = nodeCount();
    vec3 interval = 1.0 / max(abs(direction), 1e-6);
    vec3 next = 0.5 * interval;
    for (int steps = count.x + count.y + count.z; steps > 0; --steps) {
        float soonest = min(next.x, min(next.y, next.z));
        ivec3 axis = next.x == soonest ? ivec3(1, 0, 0) : next.y == soonest ? ivec3(0, 1, 0) : ivec3(0, 0, 1);
        ivec3 neighbour = dot(vec3(axis), direction) > 0.0 ? node + axis : node - axis;
        if (soonest > reach || neighbour != clamp(neighbour, ivec3(0), count - 1)) {
            break;
        }
        ivec3 owner = min(node, neighbour);
        uint link = texelFetch(links, texelOfEntry(owner.x + count.x * (owner.y + count.y * owner.z)), 0).x;
        if ((link & uint(axis.x + 2 * axis.y + 4 * axis.z)) != 0u) {
            return false;
        }
        node = neighbour;
        next += vec3(axis) * interval;
    }
    return true;
}

void main() {
    Patch surface = unpackPatch(texelFetch(patches, ivec2(gl_FragCoord.xy), 0));
    vec3 position = firstProbe + probeSpacing * surface.inProbes;
    vec3 direction;
    vec3 light = unshadowedLight(position, direction);
    float facing = dot(surface.normal, direction);
    float nodesToLamp = distance(position, daylight.lamp.xyz) / probeSpacing * float(NODES_PER_PROBE);
    bool lit =
        facing > 0.0 && isClear(surface.node, direction, daylight.lamp.w > 0.0 ? nodesToLamp - 1.0 : 1e9);
    radiance = vec4(lit ? surface.albedo * light * facing : vec3(0.0), 1.0);
}
