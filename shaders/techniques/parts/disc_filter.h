// Percentage-closer filtering over a disc (Reeves, Salesin and Cook, 1987).

// A GPU waits for each read of a rolled loop, and runs out of registers if it starts all the reads of an unrolled
// one. So taps go in batches.
const int tapsPerBatch = 4;

// Returns the radius. At the start of each batch it makes the radius depend on the sum so far, which is never
// negative, so that the compiler cannot start that batch's reads early.
float pacedBy(float sum, int tap, float radius) {
    return tap % tapsPerBatch == 0 ? radius + min(sum, 0.0) : radius;
}

float filterDisc(Receiver receiver, float radius, int taps) {
    radius = min(radius, receiver.maxKernelRadius);
    float sum = 0.0;
    for (int i = 0; i < taps; ++i) {
        radius = pacedBy(sum, i, radius);
        sum += tapVisibility(receiver, discTap(receiver, i, taps, radius));
    }
    return sum / float(taps);
}

// The taps that a disc of this radius needs, in whole batches.
int tapsForRadius(Receiver receiver, float radius, int maxTaps) {
    const float tapsPerTexel = 4.0;  // of radius, at which bilinear taps leave no gaps; a search needs half as many
    vec2 wanted = tapsPerTexel * inTexels(receiver, radius);
    return min(int(max(wanted.x, wanted.y)), maxTaps - 1) / tapsPerBatch * tapsPerBatch + tapsPerBatch;
}

// A disc filter with fewer taps for a small disc.
float filterDiscScaled(Receiver receiver, float radius, int maxTaps) {
    radius = min(radius, receiver.maxKernelRadius);
    int taps = tapsForRadius(receiver, radius, maxTaps);
    float sum = 0.0;
    for (int first = 0; first < taps; first += tapsPerBatch) {
        for (int i = 0; i < tapsPerBatch; ++i) {
            sum += tapVisibility(receiver, discTap(receiver, first + i, taps, radius));
        }
    }
    return sum / float(taps);
}
