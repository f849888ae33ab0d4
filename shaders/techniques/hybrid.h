// Hybrid: the shadow map settles the cells that are surely lit or surely dark, and rays decide the rest.
//
// A map is right far from any shadow's edge, and wrong in penumbrae, at contacts and on creases. So it is asked only
// whether a cell of 4x4 pixels is clear of all those. The passes of `traced` then skip the cells that are.
// A wide penumbra has more pixels to pool than it needs, so there two of them share each ray.
//
//   camera depth, shadow map
//   [classifyPass] 1/4 x 1/4   takes one hard tap for each pixel, and sees whether the cell is flat
//   [surveyPass]   1/4 x 1/4   searches for blockers and openings around the cell
//   [settlePass]   1/4 x 1/4   pools 3x3 surveys: black for dark, white for lit, and grey where rays must decide
//   the passes of `traced` --> mask
#include "parts/blocker_search.h"
#include "parts/cell_classes.h"
#include "traced.h"

// A survey has a bit for each of these.
const uint mayHaveShadow = 1u;  // in the cell itself
const uint mayHaveLight = 2u;
const uint foundBlocker = 4u;  // in its search
const uint foundOpening = 8u;
const uint foundNearBlocker = 16u;
const uint isUneven = 32u;  // its pixels may differ though no blocker is near

// A blocker is near if its penumbra's radius is under this many pixels.
const float widePenumbraPixels = 8.0;

// Under this N.L, the bias can hide the blockers of a surface, so the map cannot call it lit.
const float grazingCosine = 0.15;

vec4 surveyPass(ivec2 index) {
    Cell cell = loadCell(index);
    Receiver receiver = receiverAt(index * cellPixels + cell.searched);
    receiver.rotation = rotationBy(fullCircle * interleavedGradientNoise(vec2(index)));
    bool unseen = !receiver.inMap || -receiver.normal.z < grazingCosine;
    uint found = (cell.hasShadow || unseen ? mayHaveShadow : 0u) | (cell.hasLight ? mayHaveLight : 0u);
    found |= !cell.isFlat || unseen ? isUneven : 0u;

    if (receiver.maxVisibility > 0.0) {
        BlockerSearch search = beginSearch(receiver, frame.spread, receiver.maxBlockerDistance,
                                           radiusOfCell(cellPixels, cell.pixelStep));
        int taps = tapsForRadius(receiver, 0.5 * search.radius, pooledSearchTaps);
        for (int i = 0; i < rolled(taps); ++i) {
            Tap tap = crowdedTap(receiver, i, taps, search.radius, cellCrowding);
            addInCone(search, receiver, tap, casterDepth(receiver, tap.offset), 1.0);
        }
        found |= search.weight > 0.0 ? foundBlocker : 0u;
        found |= inUmbra(search, frame.spread * meanBlockerDistance(search), taps) ? 0u : foundOpening;
        float nearest = search.weight > 0.0 ? min(cell.nearestBlocker, meanBlockerDistance(search)) : cell.nearestBlocker;
        found |= frame.spread * nearest < widePenumbraPixels * cell.pixelStep ? foundNearBlocker : 0u;
    }
    return splat(encodeByte(found));
}

uint surveyAt(ivec2 index) {
    return decodeByte(LOAD(cellFindings, index).r);
}

uint verdictOn(uint found) {
    if ((found & (mayHaveLight | foundOpening)) == 0u) return cellIsDark;
    if ((found & (mayHaveShadow | foundBlocker)) == 0u) return cellIsLit;
    return (found & (foundBlocker | foundNearBlocker | isUneven)) == foundBlocker ? cellSharesRays : cellNeedsRays;
}

// A sparse search can miss a blocker or an opening, so what one finds counts for its neighbours too.
vec4 settlePass(ivec2 index) {
    uint found = surveyAt(index);
    for (int i = 0; i < 9; ++i) {
        found |= surveyAt(neighbourOf(index, i)) & (foundBlocker | foundNearBlocker | foundOpening);
    }
    return splat(encodeByte(verdictOn(found)));
}
