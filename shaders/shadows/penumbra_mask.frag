// Wojciech Sterna, 2018: PCSS whose penumbra comes from a small, blurred mask instead of a search.
#include "lib/disc_filter.glsl"
#include "lib/technique.glsl"
#include "penumbra_mask.glsl"

uniform sampler2D penumbraMask;

float visibility(Receiver receiver) {
    vec2 uv = (vec2(receiver.surface.pixel) + 0.5) / vec2(CELL_PIXELS * textureSize(penumbraMask, 0));
    shownPenumbra = decodeRadius(textureLod(penumbraMask, uv, 0.0).r);
    shownPenumbra = heldToContact(receiver, shownPenumbra, casterDepth(receiver, vec2(0.0)));
    return filterDisc(receiver, shownPenumbra);
}
