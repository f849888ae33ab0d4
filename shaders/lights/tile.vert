// One tile of a lamp, as a strip of two triangles.
#include "bindings.h"

layout(location = LISTED_ATTRIBUTE) in uint tile;

uniform vec2 tileFraction;  // of the target

void main() {
    vec2 corner = vec2(tile & 0xFFFFu, tile >> 16) + vec2(gl_VertexID & 1, gl_VertexID >> 1);
    gl_Position = vec4(2.0 * corner * tileFraction - 1.0, 0.0, 1.0);
}
