// Percentage-closer soft shadows (Randima Fernando, 2005).
//
//   shadow map --> [visibility, each pixel: search for blockers, estimate the penumbra, filter] --> mask
#include "parts/blocker_search.h"

float visibility(Receiver receiver) {
    BlockerSearch search = searchForBlockers(receiver, frame.spread);
    float radius = penumbraRadius(receiver, meanBlockerDistance(search));
    shownPenumbra = radius;
#if EARLY_OUT
    if (search.weight == 0.0) return 1.0;
    if (inUmbra(search, radius, SEARCH_TAPS)) return 0.0;
#endif
#if CONE_COMPARE
    // Taps are compared along a cone, as in Unity's HDRP. It is a little wider than the light's, so that blockers
    // nearer than the mean still count.
    const float coneSlope = 0.75;
    receiver.biasPerOffset = max(receiver.biasPerOffset, coneSlope / max(frame.spread, 1e-6));
#endif
#if SCALE_TAPS
    return filterDiscScaled(receiver, radius, FILTER_TAPS);
#else
    return filterDisc(receiver, radius, FILTER_TAPS);
#endif
}
