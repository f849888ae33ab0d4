// Covers a face's slot at the far plane.
#include "atlas_face.glsl"

layout(location = LISTED_ATTRIBUTE) in uvec2 entry;

void main() {
    vec4 slot = faceAt(entry.x).slot;
    gl_Position = vec4(slot.xy + slot.zw * cornerOfStrip(), 1.0, 1.0);
}
