#include "techniques/marched.h"

float visibility(Receiver receiver) {
    MarchedParameters parameters;
    parameters.spread = frame.spread;
    parameters.searchTaps = loopCount(SEARCH_TAPS);
    parameters.rays = FILTER_TAPS;
    parameters.steps = MARCH_STEPS;
    parameters.earlyOut = EARLY_OUT == 1;
    return marchedVisibility(parameters, receiver, shownPenumbra);
}
