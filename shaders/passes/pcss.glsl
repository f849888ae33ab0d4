#include "techniques/pcss.h"

float visibility(Receiver receiver) {
    PcssParameters parameters;
    parameters.spread = frame.spread;
    parameters.searchTaps = loopCount(SEARCH_TAPS);
    parameters.filterTaps = loopCount(FILTER_TAPS);
    parameters.extraCrowding = lampCrowding;
    parameters.coneSearch = CONE_SEARCH == 1;
    parameters.earlyOut = EARLY_OUT == 1;
    parameters.scaleTaps = SCALE_TAPS == 1;
    parameters.coneCompare = CONE_COMPARE == 1;
    return pcssVisibility(parameters, receiver, shownPenumbra);
}
