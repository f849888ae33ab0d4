// Filtering bands of blockers, from the farthest to the nearest.
//
// A map holds only what the light meets first. So for one band, a tap shows one of four things:
//
//   a farther blocker   The map is blind here, and the tap is left out.
//   one of its own      This point of the light is hidden.
//   a nearer blocker    The ray passes over it.
//   nothing             The ray passes, and the nearer bands have nothing here either.
#include "band_plan.h"

// What one band's taps showed, in taps.
struct BandTaps {
    float blind;
    float passed;
    float overNearer;   // of those that passed, with more weight near the centre
    float overNothing;  // likewise
    vec2 moment;        // of the points of the light that are not known to be hidden
};

// The distances to what the 2x2 texels of a tap hold. Of two layers the higher counts, unless its blocker lies beyond
// the band: that one hides nothing in the layer below.
vec4 distancesAt(Receiver receiver, Band band, Tap tap) {
    vec4 distances = blockerDistances(receiver, band.layers.x, tap.offset);
    if (band.layers.y == band.layers.x) return distances;
    vec4 higher = blockerDistances(receiver, band.layers.y, tap.offset);
    for (int i = 0; i < 4; ++i) {
        if (higher[i] > distances[i] && higher[i] < band.range.y) distances[i] = higher[i];
    }
    return distances;
}

// The fractions of one tap that show a nearer blocker, one of the band's own, and a farther one.
vec3 shownAt(Receiver receiver, Band band, Tap tap) {
    vec3 limits = max(vec3(0.0, band.range), biasAt(receiver, tap));
    band.range = limits.yz;
    vec4 distances = distancesAt(receiver, band, tap);
    vec4 weights = bilinearWeights(fract(texelPosition(receiver, tap.offset)));
    vec3 beyond = vec3(0.0);
    for (int texel = 0; texel < 4; ++texel) {
        for (int limit = 0; limit < 3; ++limit) {
            if (distances[texel] >= limits[limit]) beyond[limit] += weights[texel];
        }
    }
    return beyond - vec3(beyond.yz, 0.0);
}

// The taps follow Vogel's spiral. Each has work enough to hide the wait for its read, so they need no batches.
// A loop that tests at its end saves a second copy of the sums in registers.
BandTaps takeTaps(Receiver receiver, Band band) {
    BandTaps sum = {0.0, 0.0, 0.0, 0.0, vec2(0.0)};
    int i = 0;
    do {
        float fromCentre = sqrt((float(i) + 0.5) * band.tapShare);
        vec2 onDisc = fromCentre * rotationBy(float(i) * goldenAngle);
        vec2 onLight = receiver.lightCentre + overHorizon(receiver.lightCentre, onDisc);
        vec2 offset = band.radius * onLight;
        vec3 shown = shownAt(receiver, band, shapedTap(receiver, offset, length(offset)));

        float passed = 1.0 - shown.y - shown.z;
        sum.blind += shown.z;
        sum.passed += passed;
        sum.overNearer += shown.x / fromCentre;
        sum.overNothing += (passed - shown.x) / fromCentre;
        sum.moment += (1.0 - shown.y) * onLight;
    } while ((float(++i) + 0.5) * band.tapShare < 1.0);
    return sum;
}

// How likely it is that a nearer blocker goes on under this band's, where the map cannot show it. It does if it fills
// nearly all the gaps between them, as a chair does behind blinds, or the foot of a wall under its top.
float chanceOfNearer(BandTaps taps) {
    const float leastFraction = 0.6;  // of the gaps; under this, it is taken to stand beside the receiver
    float fraction = taps.overNearer / max(taps.overNearer + taps.overNothing, 1e-4);
    return clamp((fraction - leastFraction) / (1.0 - leastFraction), 0.0, 1.0);
}

// A search can miss a wire, or lie on another surface, so what is right over the receiver fills any band that is empty.
// Returns the fraction of the receiver's texels that hold a blocker.
float addOwnBlockers(Receiver receiver, inout Bands bands) {
    vec4 blocked = splat(0.0);
    for (uint layers = layersOver(receiver); layers != 0u; layers &= layers - 1u) {
        int layer = int(findLSB(layers));
        vec4 distances = blockerDistances(receiver, layer, vec2(0.0));
        for (int i = 0; i < 4; ++i) {
            if (distances[i] <= receiver.bias) continue;
            fillEmptyBand(receiver, bands, distances[i]);
            bands.layers |= 1u << layer;
            blocked[i] = 1.0;
        }
    }
    return bilinear(blocked, texelFraction(receiver));
}

// A blind tap is not quite left out. It has this weight, and the value that the last band found likely.
const float blindWeight = 0.1;

// `density` multiplies the number of taps.
float filterBands(Receiver receiver, Bands bands, int density) {
    float underBlocker = addOwnBlockers(receiver, bands);
    uint ranks = ranksInUse(bands);
    shownPenumbra = ranks == 0u ? 0.0 : frame.spread * meanDistance(receiver, bands, farthestRank(ranks));

    float lit = 1.0;
    float chance = 0.0;
    float farthest = 1e20;
    for (uint work = workOf(receiver, bands); work != 0u && lit > 0.0;) {
        Band band = takeBand(receiver, bands, work, farthest, density);
        BandTaps taps = takeTaps(receiver, band);
        float guessed = blindWeight * taps.blind;
        lit *= (taps.passed + guessed * (1.0 - chance)) / (1.0 / band.tapShare - taps.blind + guessed);

        chance = chanceOfNearer(taps);
        lit *= 1.0 - chance * underBlocker;

        // The next band's taps go to what is left of the light, as they do to what the horizon leaves. That tells two
        // edges that hide the same half from two that hide opposite halves.
        receiver.lightCentre = taps.moment / max(taps.passed + taps.blind, 1e-3);
    }
    return lit;
}
