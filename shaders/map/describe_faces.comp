// Step 2, for a cube. Each face is one cascade, at every view distance.
#include "describe_cascade.glsl"

layout(local_size_x = CUBE_FACES) in;

void main() {
    int face = int(gl_LocalInvocationIndex);
    describeCascade(face, face, face + 1, ivec2(face), equalRoom(face));
    fitted.cascades[face].servedDistances = vec2(0.0, huge);
    if (face == 0) fitted.splits = vec4(huge);
}
