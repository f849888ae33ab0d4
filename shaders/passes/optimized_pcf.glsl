#include "techniques/optimized_pcf.h"

float visibility(Receiver receiver) {
    shownPenumbra = float(PCF_SIZE / 2 + 1) * receiver.texelSize.x;
    return optimizedPcfVisibility(OptimizedPcfParameters(PCF_SIZE, PCF_PLAIN == 1, PCF_GATHER == 1), receiver);
}
