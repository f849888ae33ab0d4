// Percentage-closer soft shadows (Randima Fernando, 2005): find the blockers, size the penumbra, filter.
#define SEARCH_FALLBACK 1.5
#include "lib/blocker_search.glsl"
#include "lib/disc_filter.glsl"
#include "lib/penumbra.glsl"
#include "lib/technique.glsl"

float visibility(Receiver receiver) {
    Blockers blockers = searchBlockers(receiver, 1.0);
    shownPenumbra = penumbraRadius(receiver, blockers.distance);
#if EARLY_OUT
    if (!blockers.some) return 1.0;
    if (blockers.all) return 0.0;
#endif
#if CONE_COMPARE
    // A tap counts only what is far enough away to reach the light's disc from there.
    receiver.biasPerUnit = max(receiver.biasPerUnit, 0.75 / max(frame.spread, 1e-6));
#endif
    return filterDisc(receiver, shownPenumbra);
}
