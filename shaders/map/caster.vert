#include "caster_view.glsl"
#include "geometry/vertex.glsl"

#if CUT_OUT
out vec2 surfaceUv;
#endif
#if LAYERED_MAP
out float gl_ClipDistance[2];
#endif

void main() {
    vec4 light = homogeneousInView(placedPosition());
    gl_Position = clipPosition(light);
#if CUT_OUT
    surfaceUv = uv;
#endif
#if LAYERED_MAP
    float descent = dot(frame.descentPlane, light);
    gl_ClipDistance[0] = view.y == 0 ? 1.0 : descent - map.cascades[view.x].layerStarts[view.y] * light.w;
    gl_ClipDistance[1] = map.cascades[view.x].layerEnds[view.y] * light.w - descent;
#endif
}
