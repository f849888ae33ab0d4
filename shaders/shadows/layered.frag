// `layered`, last pass: the pixels that the cells left unsettled.
#include "layers.glsl"
#include "lib/penumbra.glsl"
#include "lib/technique.glsl"
#include "narrow_penumbra.glsl"

uniform sampler2D pooledRadii;

float visibility(Receiver receiver) {
    vec4 stored = fetchClamped(pooledRadii, receiver.surface.pixel / CELL_PIXELS);
    vec4 radii = stored * stored * decodeRadius(1.0);
    for (int layer = 0; layer < MAP_LAYERS; ++layer) {
        radii[layer] = heldToContact(receiver, radii[layer], layerDepth(receiver, layer, vec2(0.0)));
    }
    shownPenumbra = max(max(radii.x, radii.y), max(radii.z, radii.w));
    return filterLayers(steadied(receiver, shownPenumbra), radii, tapsFor(receiver, shownPenumbra));
}
