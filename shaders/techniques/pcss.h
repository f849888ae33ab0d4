// Percentage-closer soft shadows (Randima Fernando, 2005).
//
//   shadow map --> [pcssVisibility, each pixel: search for blockers, estimate the penumbra, filter] --> mask
#include "common.h"

struct PcssParameters {
    float spread;
    int searchTaps;
    int filterTaps;
    float extraCrowding;  // from 0 to 1, for a search that is often far wider than the penumbra
    bool coneSearch;   // count only blockers in the cone toward the light; Fernando counts the whole disc
    bool earlyOut;     // skip the filter outside the penumbra
    bool scaleTaps;    // take fewer filter taps in a narrow penumbra
    bool coneCompare;  // compare filter taps along that cone, as Unity's HDRP does
};

// At the rim of a small penumbra the few taps in the cone can all miss, so a blocker in this wider one stands in.
CONSTANT float pcssConeTolerance = 1.5;
// The comparison cone is a little wider than the light's, so that blockers nearer than the mean still count.
CONSTANT float compareConeSlope = 0.75;

BlockerSearch pcssSearch(PcssParameters parameters, Receiver receiver) {
    BlockerSearch search = beginSearch(receiver, parameters.spread, receiver.maxBlockerDistance, 0.0);
    for (int i = 0; i < parameters.searchTaps; ++i) {
        search.radius = pacedSearchRadius(search, i);
        if (parameters.coneSearch) {
            Tap tap = crowdedTap(receiver, i, parameters.searchTaps, search.radius, parameters.extraCrowding);
            addInCone(search, receiver, tap, casterDepth(receiver, tap.offset), pcssConeTolerance);
        } else {
            Tap tap = discTap(receiver, i, parameters.searchTaps, search.radius);
            addEvenly(search, receiver, tap, casterDepth(receiver, tap.offset));
        }
    }
    return search;
}

float pcssVisibility(PcssParameters parameters, Receiver receiver, out float radius) {
    BlockerSearch search = pcssSearch(parameters, receiver);
    radius = penumbraRadius(receiver, meanBlockerDistance(search));
    if (parameters.earlyOut) {
        if (search.weight == 0.0) return 1.0;
        if (inUmbra(search, radius, parameters.searchTaps)) return 0.0;
    }
    if (parameters.coneCompare) {
        receiver.biasPerOffset = max(receiver.biasPerOffset, compareConeSlope / max(parameters.spread, 1e-6));
    }
    if (parameters.scaleTaps) {
        return filterDiscScaled(receiver, radius, parameters.filterTaps, 0.0);
    } else {
        return filterDisc(receiver, radius, parameters.filterTaps);
    }
}
