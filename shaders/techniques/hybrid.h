// Hybrid: the shadow map settles the cells that are surely lit or surely dark, and rays decide the rest.
//
// A map is right far from any shadow's edge, and wrong in penumbrae, at contacts and on creases. So it is asked only
// whether a cell of 4x4 pixels is clear of all those. The passes of `traced` then skip the cells that are.
//
//   camera depth, shadow map
//   [classifyPass] 1/4 x 1/4   takes one hard tap for each pixel, and sees whether the cell is flat
//   [surveyPass]   1/4 x 1/4   searches for blockers and openings around the cell
//   [settlePass]   1/4 x 1/4   pools 3x3 surveys: black for dark, white for lit, and grey where rays must decide
//   the passes of `traced`, with [steadiedGrainPass] for its grainPass --> mask
#include "parts/blocker_search.h"
#include "parts/cell_classes.h"
#include "traced.h"

// ---- 1. Settle what the map can

// A survey has a bit for each of these.
const uint mayHaveShadow = 1u;  // in the cell itself
const uint mayHaveLight = 2u;
const uint foundBlocker = 4u;  // in its search
const uint foundOpening = 8u;

// Under this N.L, the bias can hide the blockers of a surface, so the map cannot call it lit.
const float grazingCosine = 0.15;

vec4 surveyPass(ivec2 index) {
    Cell cell = loadCell(index);
    Receiver receiver = receiverAt(index * cellPixels + cell.searched);
    receiver.rotation = rotationBy(fullCircle * interleavedGradientNoise(vec2(index)));
    bool unseen = !receiver.inMap || -receiver.normal.z < grazingCosine;
    uint found = (cell.hasShadow || unseen ? mayHaveShadow : 0u) | (cell.hasLight ? mayHaveLight : 0u);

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
    }
    return splat(encodeByte(found));
}

uint surveyAt(ivec2 index) {
    return decodeByte(LOAD(cellFindings, index).r);
}

// A sparse search can miss a blocker or an opening, so what one finds counts for its neighbours too.
vec4 settlePass(ivec2 index) {
    uint found = surveyAt(index);
    for (int i = 0; i < 9; ++i) {
        found |= surveyAt(neighbourOf(index, i)) & (foundBlocker | foundOpening);
    }
    if ((found & (mayHaveLight | foundOpening)) == 0u) return splat(0.0);
    return splat((found & (mayHaveShadow | foundBlocker)) == 0u ? 1.0 : 0.5);
}

// ---- 2. Steady the rays with the map

// Few rays leave grain in a narrow penumbra, which a map filters well. So the map's answer is taken as far as it could
// differ from the rays' by chance. These are the most weight that it gets, and the area of the rays' filter, in
// square pixels of radius, at which that is halved.
const float mostMapWeight = 0.9;
const float halvingFilterArea = 50.0;

float steadiedByMap(ivec2 pixel, float traced) {
    const float leastWeight = 0.1;
    const float chanceRatio = 2.2;  // a squared difference of this many variances halves the weight too
    const int mapTaps = 16;
    Softness softness = softnessAt(pixel);
    if (softness.broad == 0.0 || !castItsRay(firstRayAt(pixel))) return traced;
    float area = filterRadius(slopeAlong(pixel, ivec2(1, 0)), softness) * filterRadius(slopeAlong(pixel, ivec2(0, 1)), softness);
    float sameness = softness.sharp / softness.broad;  // one radius is right only for blockers at one distance
    float weight = sameness * sameness * mostMapWeight / (1.0 + area / halvingFilterArea);
    if (weight < leastWeight) return traced;

    Receiver receiver = receiverAt(pixel);
    if (!receiver.inMap) return traced;
    float mapped = filterDisc(receiver, penumbraRadiusOf(softness, receiver.position.z), mapTaps);
    float mean = 0.5 * (mapped + traced);
    float chance = chanceRatio * mean * (1.0 - mean) / raysPerFilter;
    return mix(traced, mapped, weight * chance / (chance + (mapped - traced) * (mapped - traced) + 1e-6));
}

// It comes after the grain is out, since that would blur the map's answer too.
vec4 steadiedGrainPass(ivec2 pixel) {
    return roughMaskOf(pixel, steadiedByMap(pixel, withoutGrain(pixel)));
}
