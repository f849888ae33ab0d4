// Percentage-closer soft shadows (Randima Fernando, 2005): find the blockers, size the penumbra, filter.
#include "lib/blocker_search.glsl"
#include "lib/disc_filter.glsl"
#include "lib/penumbra.glsl"
#include "lib/technique.glsl"

float visibility(Receiver receiver) {
    Blockers blockers = searchBlockers(receiver, 1.0);
    shownPenumbra = penumbraRadius(receiver, blockers.distance);
    if (blockers.share == 0.0) return 1.0;
    if (blockers.covered == 1.0) return 0.0;
    return filterDisc(receiver, shownPenumbra);
}
