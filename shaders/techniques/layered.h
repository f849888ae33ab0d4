// Layered: `adaptive` on a map of several layers, each of which holds the casters of one slab of the scene.
// A near blocker under a far one keeps its own edge, and each has its own radius.
//
//   camera depth, layered map
//        |
//   [layeredSearch]     1/4 x 1/4   as adaptiveSearch, with a search in each layer
//        |
//   [resolveCell]       1/4 x 1/4   from adaptive.h
//        |
//   [upsampleCells]     each pixel --> mask; from adaptive.h
//   [layeredFilter]     only the pixels of cells for which cellNeedsFilter is true --> mask
//
// casterDepth must give the nearest of all the layers. A vec4 holds one value for each, from the light down.
#include "adaptive.h"

CONSTANT int layerCount = 4;

// casterDepth and compareDepth, for one layer.
float layerDepth(Receiver receiver, int layer, vec2 offset);
float compareLayer(Receiver receiver, int layer, vec2 offset, float depth);
// How far away a blocker in each layer can be; 0 for a layer that begins behind the receiver.
vec4 maxLayerDistances(Receiver receiver);

// One bit of a uint stands for each point of the light.
CONSTANT int maxLayerTaps = 32;
// A small search needs few taps: one batch, and this many for each texel of its radius.
CONSTANT float searchTapsPerTexel = 2.0;
// A bilinear comparison under this is rounding, and not an opening.
CONSTANT float minOpening = 0.01;

vec4 onlyLayer(int layer) {
    return vec4(layer == 0 ? 1.0 : 0.0, layer == 1 ? 1.0 : 0.0, layer == 2 ? 1.0 : 0.0, layer == 3 ? 1.0 : 0.0);
}

// Tap i stands for the same point of the light in every layer, each at its own radius, and a point is hidden
// if any layer hides it. Filtering the layers apart and multiplying would be wrong where their edges overlap.
float filterLayers(Receiver receiver, vec4 radii, int maxTaps) {
    radii = min(radii, receiver.maxKernelRadius);
    int taps = tapsForRadius(receiver, max(max(radii.x, radii.y), max(radii.z, radii.w)), min(maxTaps, maxLayerTaps));
    uint everyPoint = ~0u >> uint(maxLayerTaps - taps);
    uint openInAll = everyPoint;
    uint openInDarkest = everyPoint;
    float darkest = 1.0;
    for (int layer = 0; layer < layerCount && darkest > 0.0; ++layer) {
        float radius = dot(radii, onlyLayer(layer));
        float mean = 0.0;
        uint open = 0u;
        if (radius == 0.0) {
            // One tap, for what the search was too sparse to find.
            mean = compareLayer(receiver, layer, vec2(0.0, 0.0), receiverDepth(receiver, centreTap()));
            open = mean > minOpening ? everyPoint : 0u;
        } else {
            for (int first = 0; first < taps; first += tapsPerBatch) {
                for (int i = 0; i < tapsPerBatch; ++i) {
                    Tap tap = discTap(receiver, first + i, taps, radius);
                    float visible = compareLayer(receiver, layer, tap.offset, receiverDepth(receiver, tap));
                    mean += visible / float(taps);
                    open = 2u * open + (visible > minOpening ? 1u : 0u);
                }
            }
        }
        openInAll &= open;
        if (mean < darkest) {
            darkest = mean;
            openInDarkest = open;
        }
    }
    // The darkest layer keeps its smooth bilinear mean, and the bits say how much of that the others take.
    return darkest * float(bitCount(openInAll)) / max(float(bitCount(openInDarkest)), 1.0);
}

CellResult layeredSearch(AdaptiveParameters parameters, ivec2 index) {
    Cell cell = classifyCell(index, cellPixels);
    Receiver receiver = interleaved(cell.receiver, index);
    vec4 distances = vec4(0.0, 0.0, 0.0, 0.0);
    if (receiver.maxVisibility == 0.0) return cellResult(parameters, classFlags(cell), distances);

    vec2 pixelStep = stepPerPixel(receiver);
    vec4 maxDistances = maxLayerDistances(receiver);
    bool blocked = false;
    bool umbra = false;
    bool wide = true;
    for (int layer = 0; layer < layerCount && !umbra; ++layer) {
        float maxDistance = dot(maxDistances, onlyLayer(layer));
        if (maxDistance == 0.0) break;
        BlockerSearch search = beginSearch(receiver, parameters.spread, maxDistance);
        int taps = tapsForRadius(receiver, search.radius * (searchTapsPerTexel / tapsPerTexel), parameters.searchTaps);
        for (int first = 0; first < taps; first += tapsPerBatch) {
            for (int i = 0; i < tapsPerBatch; ++i) {
                Tap tap = crowdedTap(receiver, first + i, taps, search.radius);
                addInCone(search, receiver, tap, layerDepth(receiver, layer, tap.offset), 1.0);
            }
        }
        float blockerDistance = meanBlockerDistance(search);
        distances += blockerDistance * onlyLayer(layer);
        blocked = blocked || search.weight > 0.0;
        umbra = inUmbra(search, receiver, parameters.spread * blockerDistance, taps);
        wide = wide && (search.weight == 0.0 || isWide(parameters, blockerDistance, pixelStep));
    }
    uint flags = searchFlags(cell, blocked, umbra, blocked && wide);
    vec4 radii = parameters.spread * distances;

    CellResult result = cellResult(parameters, flags, radii);
    if ((flags & cellFiltered) != 0u) {
        result.state.x = filterLayers(receiver, beforePooling(radii, pixelStep), 2 * parameters.filterTaps);
    }
    return result;
}

float layeredFilter(AdaptiveParameters parameters, Receiver receiver, out float radius) {
    vec4 radii = decodeRadii(parameters, loadCellRadii(receiver.pixel / cellPixels));
    if (parameters.limitAtContacts) {
        for (int layer = 0; layer < layerCount; ++layer) {
            float depth = layerDepth(receiver, layer, vec2(0.0, 0.0));
            radii[layer] = limitAtContact(receiver, radii[layer], parameters.spread, depth);
        }
    }
    radius = max(max(radii.x, radii.y), max(radii.z, radii.w));
    return filterLayers(withStableNoise(parameters, receiver, radius), radii, parameters.filterTaps);
}
