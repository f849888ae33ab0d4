// The lights of a list, and what each gives a point.
#include "bindings.h"
#include "light.h"

layout(binding = LIGHTS_UNIT) uniform samplerBuffer listedLights;

const float sunKind = 0.0;
const float spotKind = 1.0;
const float sphereKind = 2.0;
const float rectKind = 3.0;

ListedLight lightAt(int index) {
    const int texelsPerLight = 6;
    vec4 texels[texelsPerLight];
    for (int i = 0; i < texelsPerLight; ++i) texels[i] = texelFetch(listedLights, texelsPerLight * index + i);
    return ListedLight(texels[0].xyz, texels[0].w, texels[1].xyz, texels[1].w, texels[2].xyz, texels[2].w, texels[3].xyz,
                       texels[3].w, texels[4].xyz, texels[4].w, texels[5].xy, texels[5].zw);
}

// Brings a lamp's light to 0 at its range, as glTF suggests.
float rangeWindow(ListedLight light, float distanceSquared) {
    float fraction = distanceSquared / light.range / light.range;
    return max(1.0 - fraction * fraction, 0.0);
}

// What it would give a point that faces it, for an intensity of 1, if nothing were in the way. No point counts as
// nearer than `nearest`. Light::falloffAt() has the same rule.
float falloffAt(ListedLight light, vec3 point, float nearest, out vec3 direction) {
    direction = light.axis;
    if (light.kind == sunKind) return 1.0;
    vec3 offset = light.position - point;
    float distanceSquared = max(dot(offset, offset), 1e-12 * light.targetDistance * light.targetDistance);
    direction = offset * inversesqrt(distanceSquared);
    float cosine = dot(direction, light.axis);
    float ramp = clamp((cosine - light.cosCone.x) / max(light.cosCone.y - light.cosCone.x, 1e-6), 0.0, 1.0);
    float beam = light.kind == spotKind ? ramp * ramp : light.kind == rectKind ? max(cosine, 0.0) : 1.0;
    return beam * rangeWindow(light, distanceSquared) / max(distanceSquared, nearest * nearest);
}
