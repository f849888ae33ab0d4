// `layered`, last pass: the pixels that the cells left unsettled.
#include "layers.glsl"
#include "lib/penumbra.glsl"
#include "lib/technique.glsl"

uniform sampler2D pooledRadii;
uniform int filterTaps;

float visibility(Receiver receiver) {
    vec4 stored = fetchClamped(pooledRadii, receiver.surface.pixel / CELL_PIXELS);
    vec4 radii = stored * stored * decodeRadius(1.0);
    for (int layer = 0; layer < MAP_LAYERS; ++layer) {
        radii[layer] = heldToContact(receiver, radii[layer], layerDepth(receiver, layer, vec2(0.0)));
    }
    shownPenumbra = max(max(radii.x, radii.y), max(radii.z, radii.w));
    float radiusTexels = shownPenumbra / min(receiver.texel.x, receiver.texel.y);
    int taps = clamp(int(radiusTexels * 4.0 + 1.0), 1, filterTaps);
    return filterLayers(receiver, taps > 1 ? radii : vec4(0.0), taps);
}
