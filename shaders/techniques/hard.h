// Shadow mapping as Lance Williams described it in 1978: one texel and one comparison.
//
//   shadow map --> [hardVisibility, each pixel] --> mask
#include "common.h"

float hardVisibility(Receiver receiver) {
    return casterDepth(receiver, vec2(0.0, 0.0)) < receiverDepth(receiver, centreTap) ? 0.0 : 1.0;
}
