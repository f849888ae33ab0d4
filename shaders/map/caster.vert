#include "caster_view.glsl"
#include "geometry/vertex.glsl"

#if CUT_OUT
out vec2 surfaceUv;
out float vertexAlpha;
#endif

// A ceiling that runs through a lamp's very centre has no projection, so a near plane cuts that part out.
const float nearPlaneUnits = 1e-3;

void main() {
    vec4 light = homogeneousInView(placedPosition());
    placeInTile(light);
#if CUT_OUT
    surfaceUv = uv;
    vertexAlpha = color.a;
#endif
#if LAMP
    gl_ClipDistance[4] = light.w - nearPlaneUnits;
#endif
#if LAYERED_MAP
    float descent = dot(frame.descentPlane, light);
    gl_ClipDistance[4 + LAMP] = view.y == 0 ? 1.0 : descent - map.cascades[view.x].layerStarts[view.y] * light.w;
    gl_ClipDistance[5 + LAMP] = map.cascades[view.x].layerEnds[view.y] * light.w - descent;
#endif
}
