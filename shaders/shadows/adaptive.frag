// Last pass: the pixels that are left lie on silhouettes or in narrow penumbrae, which few taps cover.
#include "lib/disc_filter.glsl"
#include "lib/penumbra.glsl"
#include "lib/technique.glsl"
#include "narrow_penumbra.glsl"

uniform sampler2D pooledRadii;

float visibility(Receiver receiver) {
    shownPenumbra = decodeRadius(fetchClamped(pooledRadii, receiver.surface.pixel / CELL_PIXELS).r);
    shownPenumbra = heldToContact(receiver, shownPenumbra, casterDepth(receiver, vec2(0.0)));
    int taps = tapsFor(receiver, shownPenumbra);
    return filterVogel(steadied(receiver, shownPenumbra), taps > 1 ? shownPenumbra : 0.0, taps);
}
