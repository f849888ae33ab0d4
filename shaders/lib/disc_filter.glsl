// Percentage-closer filtering (Reeves, Salesin and Cook, 1987) over the chosen pattern.
#include "shadow_map.glsl"

const vec2 filterPoints[FILTER_TAPS] = FILTER_POINTS;

float filterDisc(Receiver receiver, float radius) {
    vec2 turn = receiver.turn * min(radius, receiver.room);
    float lit = 0.0;
    for (int i = 0; i < FILTER_TAPS; ++i) lit += litShare(receiver, turned(filterPoints[i], turn));
    return lit / float(FILTER_TAPS);
}
