// Last pass: the pixels that are left lie on silhouettes or in narrow penumbrae, which few taps cover.
#include "lib/disc_filter.glsl"
#include "lib/penumbra.glsl"
#include "lib/technique.glsl"

uniform sampler2D pooledRadii;

float visibility(Receiver receiver) {
    shownPenumbra = decodeRadius(fetchClamped(pooledRadii, receiver.surface.pixel / CELL_PIXELS).r);
    shownPenumbra = heldToContact(receiver, shownPenumbra, casterDepth(receiver, vec2(0.0)));
    float radiusTexels = shownPenumbra / min(receiver.texel.x, receiver.texel.y);
    int taps = clamp(int(radiusTexels * 4.0 + 1.0), 1, filterTaps);
    return filterVogel(receiver, taps > 1 ? shownPenumbra : 0.0, taps);
}
