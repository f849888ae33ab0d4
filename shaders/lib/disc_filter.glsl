// Percentage-closer filtering (Reeves, Salesin and Cook, 1987) over the chosen pattern.
#include "shadow_map.glsl"

// A uniform rather than a constant: llvmpipe can leave a loop early, but runs any branch around unrolled taps.
// It also runs a loop's body once more after the test fails, unless the test comes last.
uniform int filterTaps;

// Vogel's spiral: each tap is turned by the golden angle from the last, and each covers the same area.
float filterVogel(Receiver receiver, float radius, int taps) {
    vec2 direction = receiver.turn;
    float ringArea = min(radius, receiver.room) * min(radius, receiver.room) / float(taps);
    float area = receiver.ringShift * ringArea;
    float lit = 0.0;
    int left = taps;
    do {
        lit += litShare(receiver, direction * sqrt(area), sqrt(area));
        direction = turned(direction, goldenTurn);
        area += ringArea;
    } while (--left > 0);
    return lit / float(taps);
}

float filterDisc(Receiver receiver, float radius) {
#if PATTERN_VOGEL
    return filterVogel(receiver, radius, radius > 0.0 || EARLY_OUT == 0 ? filterTaps : 1);
#else
    const vec2 points[FILTER_TAPS] = FILTER_POINTS;
    vec2 turn = receiver.turn * min(radius, receiver.room);
    float lit = 0.0;
    for (int i = 0; i < FILTER_TAPS; ++i) lit += litShare(receiver, turned(points[i], turn));
    return lit / float(FILTER_TAPS);
#endif
}
