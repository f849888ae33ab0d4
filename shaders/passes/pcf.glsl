#include "techniques/pcf.h"

uniform float radius;

float visibility(Receiver receiver) {
    shownPenumbra = radius;
    return pcfVisibility(PcfParameters(radius, loopCount(FILTER_TAPS)), receiver);
}
