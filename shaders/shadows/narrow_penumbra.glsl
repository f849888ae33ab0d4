// How `adaptive` and `layered` filter a single pixel.
#include "lib/disc_filter.glsl"

// A bilinear tap covers about a texel, so a small disc needs few.
int tapsFor(Receiver receiver, float radius) {
    return clamp(int(6.0 * radius / min(receiver.texel.x, receiver.texel.y) + 1.0), 1, filterTaps);
}

// Noise fixed to the screen swims, so here it is fixed to the light, in squares about a pixel wide. Where
// taps fall under a pixel apart there are no bands to hide, and no noise at all.
Receiver steadied(Receiver receiver, float radius) {
    float pixel = receiver.surface.viewDistance * frame.pixelAngle * max(-receiver.surface.normal.z, 0.1);
    vec2 square = floor(receiver.surface.position.xy / steadyCellSize(pixel));
    bool banded = radius > 0.3 * float(filterTaps) * pixel;
    receiver.turn = turnBy(banded ? interleavedGradientNoise(square) : 0.0);
    return receiver;
}
