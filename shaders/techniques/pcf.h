// Percentage-closer filtering (Reeves, Salesin and Cook, 1987): soft shadows of one width, as if every blocker stood
// at the same distance.
//
//   shadow map --> [visibility, each pixel] --> mask
#include "parts/disc_filter.h"

float visibility(Receiver receiver) {
    float radius = assumedDistance * frame.maxRadius;
    shownPenumbra = radius;
    return filterDisc(receiver, radius, FILTER_TAPS);
}
