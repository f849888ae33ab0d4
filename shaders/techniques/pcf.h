// Percentage-closer filtering (Reeves, Salesin and Cook, 1987): soft shadows of one width, as if every
// blocker stood at the same distance.
//
//   shadow map --> [pcfVisibility, each pixel] --> mask
#include "common.h"

struct PcfParameters {
    float radius;
    int filterTaps;
};

float pcfVisibility(PcfParameters parameters, Receiver receiver) {
    return filterDisc(receiver, parameters.radius, parameters.filterTaps);
}
