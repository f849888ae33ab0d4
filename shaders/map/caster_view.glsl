// The cascade and the layer that are being drawn.
#include "host/cascades.glsl"
#include "host/light_space.glsl"

uniform ivec2 view;

vec4 homogeneousInView(vec3 world) {
    return homogeneousLightSpace(inFace((frame.rigidFromWorld * vec4(world, 1.0)).xyz, view.x));
}

vec4 clipPosition(vec4 light) {
    Cascade cascade = map.cascades[view.x];
    vec3 halfSize = vec3(0.5 * frame.tileSize * cascade.texelSize, cascade.depthRange);
    return vec4((light.xyz - vec3(cascade.centre, cascade.nearZ) * light.w) / halfSize, light.w);
}
