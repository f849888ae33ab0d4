// The light that each patch reflects straight from the sun, from a lamp, or from some lights of a list.
#include "patches.glsl"
#include "render/daylight.glsl"
#include "render/listed/listed_lamp.glsl"

uniform usampler2D patches;
uniform usampler2D links;
uniform ivec2 lightRange;  // the first, and one past the last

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

vec3 reflected(Patch surface, vec3 light, vec3 direction, float lightDistance) {
    float facing = dot(surface.normal, direction);
    float nodesToLight = lightDistance / probeSpacing * float(NODES_PER_PROBE);
    bool lit = facing > 0.0 && light != vec3(0.0) && isClear(surface.node, direction, nodesToLight - 1.0);
    return lit ? surface.albedo * light * facing : vec3(0.0);
}

void main() {
    Patch surface = unpackPatch(texelFetch(patches, ivec2(gl_FragCoord.xy), 0));
    vec3 position = firstProbe + probeSpacing * surface.inProbes;
    vec3 direction;
#if LIGHT_LIST
    radiance = vec4(0.0);
    for (int index = lightRange.x; index < lightRange.y; ++index) {
        ListedLight listed = lightAt(index);
        // A patch stands for much surface, little of which can be very near a lamp.
        vec3 light = unshadowedLight(listed, position, 0.5 * probeSpacing, direction);
        float toLamp = distance(position, listed.position) - listed.clearance;
        radiance.rgb += min(reflected(surface, light, direction, listed.kind == sunKind ? 1e30 : toLamp), 1e3);
    }
#else
    vec3 light = unshadowedLight(position, direction);
    radiance = vec4(reflected(surface, light, direction, daylight.lamp.w > 0.0 ? distance(position, daylight.lamp.xyz) : 1e30), 1.0);
#endif
}
