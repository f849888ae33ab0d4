// The cascade and the layer that are being drawn.
#include "host/conventions.h"
#include "host/light_space.h"

uniform ivec2 view;

vec4 homogeneousInView(vec3 world) {
    return homogeneousLightSpace(inFace(transformed(frame.rigidFromWorld, vec4(world, 1.0)), int(map.cascades[view.x].face)));
}

out float gl_ClipDistance[4 + LAMP + 2 * LAYERED_MAP];

// The viewport is the whole atlas, since only the GPU knows where a tile lies. Four planes clip to it.
void placeInTile(vec4 light) {
    Cascade cascade = map.cascades[view.x];
    vec3 inTile = (light.xyz - vec3(cascade.centre, cascade.nearZ) * light.w) / vec3(cascade.texelSize, cascade.depthRange);
    gl_Position = vec4(2.0 * (inTile.xy + cascade.tileCentre * light.w) / frame.mapSize - light.w, inTile.z, light.w);
    vec4 inside = 0.5 * cascade.tileSize.xyxy * light.w + vec4(inTile.xy, -inTile.xy);
    gl_ClipDistance[0] = inside.x;
    gl_ClipDistance[1] = inside.y;
    gl_ClipDistance[2] = inside.z;
    gl_ClipDistance[3] = inside.w;
}
