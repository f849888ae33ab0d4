// Soft shadows of one width, as if every blocker stood at the same distance.
#include "lib/disc_filter.glsl"
#include "lib/technique.glsl"

uniform float assumedDistance;  // as a share of the farthest possible

float visibility(Receiver receiver) {
    shownPenumbra = frame.spread * assumedDistance * frame.maxReach;
    return filterDisc(receiver, shownPenumbra);
}
