// Hybrid: the shadow map settles the cells that are surely lit or surely dark, and rays decide the rest.
//
// A map is right far from any shadow's edge, and wrong in penumbrae, at contacts and on creases. So it is asked only
// whether a cell of 4x4 pixels is clear of all those. The passes of `traced` then skip the cells that are.
//
//   camera depth, shadow map
//   [surveyPass]   1/4 x 1/4   takes one hard tap for each pixel, and searches for blockers and openings around them
//   [settlePass]   1/4 x 1/4   pools 3x3 surveys: 0 for dark, 1 for lit, and 1/2 where rays must decide
//   the passes of `traced` --> mask
#include "parts/blocker_search.h"
#include "parts/cells.h"
#include "traced.h"

// A survey has a bit for each of these.
const uint mayHaveShadow = 1u;  // in the cell itself
const uint mayHaveLight = 2u;
const uint foundBlocker = 4u;  // in its search
const uint foundOpening = 8u;

// Nine searches are pooled, so each takes fewer taps than PCSS would.
const int surveyTaps = (SEARCH_TAPS + 1) / 2;
// Near blockers have small penumbrae, so the taps crowd toward the centre by this much; see crowdedTap().
const float surveyCrowding = 0.7;
// Under this N.L, the bias can hide the blockers of a surface, so the map cannot call it lit.
const float grazingCosine = 0.15;

vec4 surveyPass(ivec2 index) {
    Cell cell = classifyCell(index, cellPixels, receiverAt(index * cellPixels + cellPixels / 2));
    Receiver receiver = receiverAt(index * cellPixels + cell.searched);
    receiver.rotation = rotationBy(fullCircle * interleavedGradientNoise(vec2(index)));
    bool unseen = !receiver.inMap || -receiver.normal.z < grazingCosine;
    uint found = (cell.hasShadow || unseen ? mayHaveShadow : 0u) | (cell.hasLight ? mayHaveLight : 0u);

    if (receiver.maxVisibility > 0.0) {
        BlockerSearch search = beginSearch(receiver, frame.spread, receiver.maxBlockerDistance,
                                           radiusOfCell(cellPixels, cell.pixelStep));
        int taps = tapsForRadius(receiver, 0.5 * search.radius, surveyTaps);
        for (int i = 0; i < rolled(taps); ++i) {
            Tap tap = crowdedTap(receiver, i, taps, search.radius, surveyCrowding);
            addInCone(search, receiver, tap, casterDepth(receiver, tap.offset), 1.0);
        }
        found |= search.weight > 0.0 ? foundBlocker : 0u;
        found |= inUmbra(search, frame.spread * meanBlockerDistance(search), taps) ? 0u : foundOpening;
    }
    return splat(float(found) / 255.0);
}

uint surveyAt(ivec2 index) {
    return uint(LOAD(cellSurveys, clampedTo(screenSizeOver(cellPixels), index)).r * 255.0 + 0.5);
}

// A sparse search can miss a blocker or an opening, so what one finds counts for its neighbours too.
vec4 settlePass(ivec2 index) {
    uint found = surveyAt(index);
    for (int i = 0; i < 9; ++i) {
        found |= surveyAt(index + ivec2(i % 3, i / 3) - 1) & (foundBlocker | foundOpening);
    }
    if ((found & (mayHaveLight | foundOpening)) == 0u) return vec4(0.0);
    return (found & (mayHaveShadow | foundBlocker)) == 0u ? vec4(1.0) : vec4(0.5);
}
