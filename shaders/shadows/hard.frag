// Shadow mapping as Lance Williams described it in 1978: one texel, one comparison.
#define SMOOTH_SEAMS
#include "lib/technique.glsl"

float visibility(Receiver receiver) {
    return casterDepth(receiver, vec2(0.0)) < receiverDepth(receiver, vec2(0.0)) ? 0.0 : 1.0;
}
