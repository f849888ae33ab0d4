// Each face's slot, where it lies in a picture of the atlas.
#include "atlas_face.glsl"

uniform vec2 usedFraction;     // of the atlas
uniform vec2 pictureFraction;  // that the used part fills

out vec2 atlasUv;
out vec2 inSlot;
flat out int lamp;

void main() {
    vec4 slot = faceAt(uint(gl_InstanceID)).slot;
    inSlot = cornerOfStrip();
    atlasUv = 0.5 * (slot.xy + slot.zw * inSlot) + 0.5;
    lamp = gl_InstanceID / FACES_PER_LAMP;
    gl_Position = vec4((2.0 * atlasUv / usedFraction - 1.0) * pictureFraction, 0.0, 1.0);
}
