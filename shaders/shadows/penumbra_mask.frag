// Wojciech Sterna, 2018: PCSS whose penumbra comes from a small, blurred mask instead of a search.
#include "lib/disc_filter.glsl"
#include "lib/technique.glsl"
#include "penumbra_mask.glsl"

uniform sampler2D penumbraMask;

float visibility(Receiver receiver) {
    vec2 uv = (vec2(receiver.surface.pixel) + 0.5) / vec2(MASK_DIVISOR * textureSize(penumbraMask, 0));
    shownPenumbra = decodeRadius(textureLod(penumbraMask, uv, 0.0).r);
    // Away from penumbrae one tap says all, and catches what was too thin for the mask.
    return shownPenumbra > 0.0 ? filterDisc(receiver, shownPenumbra) : litShare(receiver, vec2(0.0));
}
