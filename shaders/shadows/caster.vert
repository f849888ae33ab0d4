#include "lib/vertex.glsl"

#if CUT_OUT
out vec2 surfaceUv;
#endif

void main() {
    gl_Position = clipFromWorld * vec4(position, 1.0);
#if CUT_OUT
    surfaceUv = uv;
#endif
}
