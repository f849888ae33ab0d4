// Each face's slot, where it lies in a picture of the whole atlas.
#include "atlas_face.glsl"

uniform vec2 atlasFraction;  // of the picture

out vec2 atlasUv;
out vec2 inSlot;
flat out int lamp;

void main() {
    vec4 slot = faceAt(uint(gl_InstanceID)).slot;
    inSlot = cornerOfStrip();
    vec2 place = slot.xy + slot.zw * inSlot;
    atlasUv = 0.5 * place + 0.5;
    lamp = gl_InstanceID / FACES_PER_LAMP;
    gl_Position = vec4(place * atlasFraction, 0.0, 1.0);
}
