#include "geometry/vertex.glsl"

#if CUT_OUT
out vec2 surfaceUv;
#endif

#if ONE_SLAB
uniform vec4 slabTop;
uniform vec4 slabBottom;
out float gl_ClipDistance[2];
#endif

void main() {
    gl_Position = clipFromWorld * vec4(position, 1.0);
#if CUT_OUT
    surfaceUv = uv;
#endif
#if ONE_SLAB
    gl_ClipDistance[0] = dot(slabTop, vec4(position, 1.0));
    gl_ClipDistance[1] = dot(slabBottom, vec4(position, 1.0));
#endif
}
