#include "geometry/vertex.glsl"
#include "host/cascades.glsl"

uniform mat4 lightFromWorld;
layout(location = CASTER_VIEW_UNIFORM) uniform ivec2 view;  // the cascade and the layer

#if CUT_OUT
out vec2 surfaceUv;
#endif
#if LAYERED_MAP
out float gl_ClipDistance[2];
#endif

void main() {
    vec4 light = lightFromWorld * vec4(position, 1.0);
    Cascade cascade = map.cascades[view.x];
    vec3 halfSize = vec3(0.5 * frame.tileSize * cascade.texelSize, cascade.depthRange);
    gl_Position = vec4((light.xyz - vec3(cascade.centre, cascade.nearZ) * light.w) / halfSize, light.w);
#if CUT_OUT
    surfaceUv = uv;
#endif
#if LAYERED_MAP
    float descent = dot(frame.descentPlane, light);
    gl_ClipDistance[0] = view.y == 0 ? 1.0 : descent - cascade.layerStarts[view.y] * light.w;
    gl_ClipDistance[1] = cascade.layerEnds[view.y] * light.w - descent;
#endif
}
