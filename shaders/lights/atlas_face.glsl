// The face that an instance of a draw goes into.
#include "atlas_face.h"
#include "bindings.h"

layout(binding = ATLAS_FACES_UNIT) uniform samplerBuffer atlasFaces;

AtlasFace faceAt(uint number) {
    const int texelsPerFace = 8;
    vec4 texels[texelsPerFace];
    for (int i = 0; i < texelsPerFace; ++i) texels[i] = texelFetch(atlasFaces, texelsPerFace * int(number & ~onlyIfRead) + i);
    return AtlasFace(mat4(texels[0], texels[1], texels[2], texels[3]), texels[4], texels[5], texels[6], texels[7]);
}

// Of a strip of two triangles that covers the face's slot, from -1 to 1.
vec2 cornerOfStrip() {
    return 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0;
}
