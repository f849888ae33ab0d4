// The hard shadow of one point of the light. Blending keeps the mean of all frames.
#include "lib/technique.glsl"

float visibility(Receiver receiver) {
    return litShare(receiver, vec2(0.0));
}
