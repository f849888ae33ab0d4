// Layered: `adaptive` on a map of several layers, each of which holds the casters of one slab of the scene.
// A near blocker under a far one keeps its own edge, and each has its own radius.
//
//   camera depth, layered map
//   [classifyPass]  1/4 x 1/4   takes one hard tap for each pixel, and notes the cell's shape
//   [searchPass]    1/4 x 1/4   searches each layer for each cell's blockers
//   [samplePass]    1/4 x 1/4   pools the radii of 3x3 cells, and filters the cell if its penumbra is wide
//   [resolvePass]   1/4 x 1/4   pools their visibility, and decides which need work at each pixel
//   [classifiedVisibility], or where a pixel needs a filter [visibility] --> mask
//
// A vec4 holds one value for each layer, from the light down.
#include "parts/cell_passes.h"

// A cube map leaves fewer registers for reads in flight.
#if CUBE_MAP
const int searchBatch = tapsPerBatch / 2;
#else
const int searchBatch = tapsPerBatch;
#endif

// One bit of a uint stands for each point of the light, or past 32 taps for every other one.
const int maxLayerTaps = 64;
// A bilinear comparison under this is rounding, and not an opening.
const float minOpening = 0.01;
// A layer that needs this many times fewer taps than the widest takes its own few. Only the darkest such layer is
// multiplied in, because layers overlap, and a caster in two would count twice.
const int apartRatio = 3;

vec4 onlyLayer(int layer) {
    return vec4(layer == 0 ? 1.0 : 0.0, layer == 1 ? 1.0 : 0.0, layer == 2 ? 1.0 : 0.0, layer == 3 ? 1.0 : 0.0);
}

float largestOf(vec4 values) {
    return max(max(values.x, values.y), max(values.z, values.w));
}

// A bit for each layer whose value is not 0.
uint layersWith(vec4 values) {
    return bitsOf(vec4(sign(values)));
}

// Tap i stands for the same point of the light in every layer, each at its own radius, and a point is hidden
// if any layer hides it. Filtering the layers apart and multiplying would be wrong where their edges overlap.
float filterLayers(Receiver receiver, uint layers, vec4 radii, float pooledStep, int maxTaps, bool someNarrow) {
    int sharedTaps = tapsForRadius(receiver, largestOf(radii), min(maxTaps, maxLayerTaps));
    uint openInAll = ~0u;
    // The darkest layer keeps its smooth bilinear mean, and the bits say how much of that the others take.
    float darkest = 2.0, perOpenPoint = 1.0 / 32.0, darkestNarrow = 1.0;
    // The lowest comes first: its penumbra is the narrowest, so it is the likeliest to hide all of the light.
    while (layers != 0u) {
        int layer = int(findMSB(layers));
        layers ^= 1u << layer;
        float radius = beforeBlur(receiver, dot(radii, onlyLayer(layer)), pooledStep);
        int taps = tapsForRadius(receiver, radius, sharedTaps);
        if (!someNarrow || apartRatio * taps > sharedTaps) taps = sharedTaps;
        float mean = 0.0;
        uint open = 0u;
        for (int first = 0; first < taps; first += tapsPerBatch) {
            for (int i = 0; i < tapsPerBatch; ++i) {
                Tap tap = discTap(receiver, first + i, taps, radius);
                float visible = compareLayer(receiver, layer, tap.offset, receiverDepth(receiver, tap));
                mean += visible / float(taps);
                if (i % 2 == 0 || taps <= 32) open = 2u * open + (visible > minOpening ? 1u : 0u);
            }
        }
        if (mean == 0.0) layers = 0u;
        if (taps < sharedTaps) {
            darkestNarrow = min(darkestNarrow, mean);
        } else {
            openInAll &= open;
            if (mean < darkest) perOpenPoint = mean / max(float(bitCount(open)), 1.0);
            darkest = min(darkest, mean);
        }
    }
    return darkestNarrow * perOpenPoint * float(bitCount(openInAll));
}

CellResult searchCell(ivec2 index) {
    CellClass cell = cellClass(index);
    Receiver receiver = cellReceiver(cell, index);
    vec4 distances = vec4(0.0, 0.0, 0.0, 0.0);
    bool umbra = receiver.maxVisibility == 0.0;
    for (uint layers = layersOver(receiver); layers != 0u && !umbra; layers &= layers - 1u) {
        int layer = int(findLSB(layers));
        BlockerSearch search = beginSearch(receiver, frame.spread, maxLayerDistance(receiver, layer),
                                           radiusOfCell(cellPixels, cell.pixelStep));
        int taps = tapsForRadius(receiver, 0.5 * search.radius, cellSearchTaps);
        for (int first = 0; first < taps; first += searchBatch) {
            for (int i = 0; i < searchBatch; ++i) {
                Tap tap = crowdedTap(receiver, first + i, taps, search.radius, cellCrowding);
                addInCone(search, receiver, tap, layerDepth(receiver, layer, tap.offset), rimTolerance);
            }
        }
        float blockerDistance = meanBlockerDistance(search);
        distances += blockerDistance * onlyLayer(layer);
        umbra = inUmbra(search, frame.spread * blockerDistance, taps);
    }
    return searchResult(cell.flags, umbra, frame.spread * distances, layersWith(distances) != 0u);
}

CellResult sampleCell(ivec2 index) {
    CellClass cell = cellClass(index);
    CellResult result = poolRadii(cell, index, false);
    if (isFiltered(result)) {
        vec4 radii = sampledRadii(result, index);
        result.state.x = filterLayers(cellReceiver(cell, index), layersWith(radii), radii, cell.pixelStep,
                                      2 * FILTER_TAPS, false);
    }
    return result;
}

void searchPass(ivec2 index, out vec4 state, out vec4 radii) {
    storeResult(searchCell(index), state, radii);
}

void samplePass(ivec2 index, out vec4 state, out vec4 radii) {
    storeResult(sampleCell(index), state, radii);
}

float visibility(Receiver receiver) {
    receiver.rotation = vec2(1.0, 0.0);
    vec4 radii = radiiAtPixel(receiver.pixel);
    for (int layer = 0; layer < layerCount; ++layer) {
        float depthAtCentre = layerDepth(receiver, layer, vec2(0.0, 0.0));
        radii[layer] = correctedRadius(receiver, radii[layer], depthAtCentre);
    }
    float radius = largestOf(radii);
    shownPenumbra = radius;
    uint layers = radius > 0.0 ? layersWith(radii) : layersOver(receiver);
    float lit = filterLayers(receiver, layers, radii, 0.0, tapsOnScreen(receiver, radius), true);
#if CLASSIFIED
    return fadeIntoCells(receiver.pixel, lit);
#else
    return lit;
#endif
}
