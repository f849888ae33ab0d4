// Adaptive: soft shadows in bands of blocker distance, filtered only as often as their sharpness needs.
//
// A blocker at distance d hides the point s of the light if it lies at the offset s * spread * d. PCSS takes one d
// for all blockers, which is wrong wherever a near and a far shadow meet. Here the blockers are sorted into bands of
// distance. Each band is filtered at its own radius, counts only its own blockers, and takes its part of the light
// that the farther bands have left.
//
// The bands also say how sharp the shadow is, so a cell of 4x4 pixels that has only wide ones is filtered once.
//
//   camera depth, shadow map
//   [classifyPass]  1/4 x 1/4   takes one hard tap for each pixel, and sees whether the cell is flat
//   [searchPass]    1/4 x 1/4   finds the cell's blockers, and sorts them into bands
//   [poolPass]      1/4 x 1/4   pools 3x3 searches, and picks how often the cell must be filtered
//   [samplePass]    1/4 x 1/4   filters the cell, if once is enough
//   [classifiedVisibility], or where a pixel needs a filter [visibility] --> mask
#include "parts/band_filter.h"
#include "parts/blocker_search.h"
#include "parts/cell_classes.h"

// ---- 1. Classify each cell, with classifyPass() of cell_classes.h

// ---- 2. Search each cell

// Around a lamp, one caster close to it widens the search of all that lies behind, so there a cell takes every tap.
const int cellSearchTaps = CUBE_MAP == 1 ? SEARCH_TAPS : pooledSearchTaps;
// Blockers a little outside the cone toward the light count too, so that a band is found before its shadow begins.
const float cellRimTolerance = 1.2;

// A search stores a bit for each layer in which it found a blocker, and this one unless it lies in the umbra.
const uint layerBits = 15u;
const uint sawLight = 16u;

// Interleaved sampling (Keller and Heidrich, 2001): any 3x3 cells hold the nine parts of one dense pattern.
// The parts lie in a magic square, so that each row and column is balanced too.
void interleave(inout Receiver receiver, ivec2 index) {
    float part = float(3 * ((index.x + index.y) % 3) + (index.x + 2 * index.y) % 3);
    receiver.rotation = rotationBy(fullCircle * 4.0 / 9.0 * part);
    receiver.ringOffset = (part + 0.5) / 9.0;
}

// The layers of a layered map are searched from the light down, each only as widely as its own casters need.
void searchPass(ivec2 index, out vec4 state, out uvec4 tallies) {
    Cell cell = loadCell(index);
    Receiver receiver = receiverAt(index * cellPixels + cell.searched);
    interleave(receiver, index);

    tallies = uvec4(0u, 0u, 0u, 0u);
    uint found = 0u;
    bool umbra = receiver.maxVisibility == 0.0;
    for (uint layers = layersOver(receiver); layers != 0u && !umbra; layers &= layers - 1u) {
        int layer = int(findLSB(layers));
        BlockerSearch search = beginSearch(receiver, frame.spread, maxLayerDistance(receiver, layer),
                                           radiusOfCell(cellPixels, cell.pixelStep));
        int taps = tapsForRadius(receiver, 0.5 * search.radius, cellSearchTaps);
        for (int i = 0; i < rolled(taps); ++i) {
            Tap tap = crowdedTap(receiver, i, taps, search.radius, cellCrowding);
            float depth = layerDepth(receiver, layer, tap.offset);
            bool inCone = addInCone(search, receiver, tap, depth, cellRimTolerance) > 0.0;
            addBlocker(tallies, levelOf(receiver, receiver.position.z - depth), inCone);
        }
        found |= search.weight > 0.0 ? 1u << layer : 0u;
        umbra = inUmbra(search, frame.spread * meanBlockerDistance(search), taps);
        found |= umbra ? layers : 0u;  // those that are left unsearched may hold some too
    }
    state = splat(encodeByte(found | (umbra ? 0u : sawLight)));
}

// ---- 3. Pool the searches, and pick each cell's rate

const uint noFilter = 0u;  // it is all lit or all dark
const uint filterOnce = 1u;
const uint filterCorners = 2u;
const uint filterPixels = 3u;

// A shadow is nearly linear from one cell to the next, or across one cell, if its narrowest penumbra has a radius
// of this many pixels.
const float onceRadiusPixels = 8.0;
const float cornersRadiusPixels = 3.0;

// From here on, a cell's state is its visibility and its rate.
vec4 cellState(float lit, uint rate) {
    return vec4(lit, encodeByte(rate), 0.0, 0.0);
}

uint rateOf(vec4 state) {
    return decodeByte(state.g);
}

// A silhouette between two cells is in neither, so this looks at the middles of the diagonal neighbours.
bool neighboursInPlane(Receiver receiver) {
    bool inPlane = true;
    for (int i = 0; i < 4; ++i) {
        ivec2 pixel = onScreen(receiver.pixel + cellPixels * (2 * gatherOffset(i) - 1));
        vec3 position = lightSpacePosition(receiver, pixel, viewDistanceAt(pixel));
        inPlane = inPlane && inPlaneOf(receiver, position, float(cellPixels));
    }
    return inPlane;
}

uint rateForBands(Receiver receiver, Cell cell, Bands bands) {
    float nearest = min(meanDistance(receiver, bands, nearestRank(ranksInUse(bands))), cell.nearestBlocker);
    float radiusPixels = frame.spread * nearest * narrowness(receiver) / cell.pixelStep;
    if (radiusPixels > onceRadiusPixels && neighboursInPlane(receiver)) return filterOnce;
    return radiusPixels > cornersRadiusPixels ? filterCorners : filterPixels;
}

void poolPass(ivec2 index, out vec4 state, out uvec4 pooled) {
    // A sparse search can miss a blocker or an opening, so what one finds counts for its neighbours too.
    uint found = 0u;
    for (int i = 0; i < 9; ++i) {
        found |= decodeByte(LOAD(cellStates, neighbourOf(index, i)).r);
    }
    Cell cell = loadCell(index);
    uint layers = found & layerBits;
    bool dark = cell.facesAway || (!cell.hasLight && (found & sawLight) == 0u);
    bool lit = !cell.hasShadow && layers == 0u;
    uint rate = EARLY_OUT == 1 && (dark || lit) ? noFilter : filterPixels;

    Pool pool = {uvec4(0u, 0u, 0u, 0u), uvec4(0u, 0u, 0u, 0u)};
    for (int neighbour = 0; neighbour < 9 && rate != noFilter && layers != 0u; ++neighbour) {
        addToPool(pool, LOAD(cellTallies, neighbourOf(index, neighbour)));
    }
    pooled = uvec4(placesOf(pool), layers, cell.isFlat ? 1u : 0u);

    if (rate != noFilter && cell.isFlat && layers != 0u) {
        Receiver receiver = receiverAt(index * cellPixels + cell.searched);
        rate = rateForBands(receiver, cell, bandsOf(receiver, pooled.xy, layers));
    }
    state = cellState(cell.hasShadow ? 0.0 : 1.0, rate);
}

// ---- 4. Filter the cells for which once is enough

// Those can afford this many times the taps, which makes wide penumbrae smoother.
const int onceDensity = 2;
// Banding hardly shows on a cell that is not flat, so it takes the taps of pixels that are this many times as large.
const float roughCoarsening = 4.0;

float filterPooledBands(Receiver receiver, int density) {
    uvec4 pooled = LOAD(cellBands, receiver.pixel / cellPixels);
    if (pooled.w == 0u) receiver.pixelSize *= roughCoarsening;
    return filterBands(receiver, bandsOf(receiver, pooled.xy, pooled.z), density);
}

vec4 samplePass(ivec2 index) {
    vec4 state = LOAD(cellStates, index);
    if (rateOf(state) != filterOnce) return state;
    float lit = filterPooledBands(receiverAt(index * cellPixels + cellPixels / 2), onceDensity);

    // A cell can be interpolated only if each of its neighbours has one value too.
    uint highestRate = filterOnce;
    for (int i = 0; i < 9; ++i) {
        highestRate = max(highestRate, rateOf(LOAD(cellStates, neighbourOf(index, i))));
    }
    return cellState(lit, min(highestRate, filterCorners));
}

// ---- 5. Interpolate, or filter at the corners or at each pixel. The host's tiles are these cells.

bool tileNeedsFilter(ivec2 index) {
    return rateOf(LOAD(cellStates, index)) > filterOnce;
}

bool pixelNeedsFilter(ivec2 pixel) {
    return tileNeedsFilter(pixel / cellPixels);
}

bool cornersSuffice(ivec2 index) {
    return rateOf(LOAD(cellStates, index)) == filterCorners;
}

float classifiedVisibility(ivec2 pixel) {
    vec4 state = LOAD(cellStates, pixel / cellPixels);
    if (rateOf(state) != filterOnce) return state.r;
    // A cell is sampled half a pixel past its centre.
    return FILTER(cellStates, vec2(pixel) / vec2(cellPixels * screenSizeOver(cellPixels)), 0.0).r;
}

float visibility(Receiver receiver) {
    return filterPooledBands(receiver, 1);
}
