// Filtering bands of blockers, from the farthest to the nearest.
//
// A map holds only what the light meets first. So for one band, a tap shows one of four things:
//
//   a farther blocker   The map is blind here, and the tap is left out.
//   one of its own      This point of the light is hidden.
//   a nearer blocker    The ray passes over it.
//   nothing             The ray passes, and the nearer bands have nothing here either.
#include "bands.h"
#include "disc_filter.h"

// What one band's taps showed, in taps.
struct BandTaps {
    float blind;
    float passed;
    float overNearer;   // of those that passed, with more weight near the centre
    float overNothing;  // likewise
    vec2 moment;        // the sum of the points of the light that are not known to be hidden
};

// Where one band's blockers are.
struct Band {
    vec2 range;      // of their distances
    uint layers;     // a bit for each that may hold some
    uint mainLayer;  // and for the one that holds their mean, which alone can be blind to them
};

// The fractions of one tap that show a nearer blocker, one of the band's own, and a farther one.
vec3 shownAt(Receiver receiver, Band band, Tap tap) {
    float ownSurface = receiver.position.z - receiverDepth(receiver, tap);
    vec3 limits = max(vec3(0.0, band.range), ownSurface);
#if LAYERED_MAP
    vec3 shown = vec3(0.0);
    uint left = band.layers;
    do {
        int layer = int(findLSB(left));
        vec3 beyond = fractionsBeyond(receiver, layer, tap.offset, limits);
        shown = max(shown, vec3(beyond.xy - beyond.yz, (band.mainLayer >> layer & 1u) != 0u ? beyond.z : 0.0));
        left &= left - 1u;
    } while (left != 0u);
    shown.z = min(shown.z, 1.0 - shown.y);
    shown.x = min(shown.x, 1.0 - shown.y - shown.z);
    return shown;
#else
    vec3 beyond = fractionsBeyond(receiver, 0, tap.offset, limits);
    return beyond - vec3(beyond.yz, 0.0);
#endif
}

// The taps follow Vogel's spiral. Each has work enough to hide the wait for its read, so they need no batches.
// A loop that tests at its end saves a second copy of the sums in registers.
BandTaps takeTaps(Receiver receiver, Band band, float radius, int count) {
    BandTaps sum = {0.0, 0.0, 0.0, 0.0, vec2(0.0)};
    vec2 direction = vec2(1.0, 0.0);
    int i = 0;
    do {
        Tap onDisc;
        onDisc.radius = sqrt((float(i) + 0.5) / float(count));
        onDisc.offset = onDisc.radius * direction;
        direction = rotate(direction, rotationBy(goldenAngle));

        vec3 shown = shownAt(receiver, band, tapOnLight(receiver, onDisc, radius));
        float passed = 1.0 - shown.y - shown.z;
        sum.blind += shown.z;
        sum.passed += passed;
        sum.overNearer += shown.x / onDisc.radius;
        sum.overNothing += (passed - shown.x) / onDisc.radius;
        sum.moment += (1.0 - shown.y) * onDisc.offset;
    } while (++i < count);
    return sum;
}

// No noise hides banding, so a band takes this many taps for each pixel of its radius, and up to this many in all.
const float tapsPerPixel = 2.5;
const int maxBandTaps = 4 * FILTER_TAPS;

int tapsOnScreen(Receiver receiver, float radius, int density) {
    const float leastFacing = 0.5;  // a penumbra stretches over a slanted receiver, and up to here it gets more
    float wanted = tapsPerPixel * radius / (receiver.pixelSize * max(-receiver.normal.z, leastFacing));
    return tapsForRadius(receiver, radius, density * clamp(int(min(wanted, 1e4)), FILTER_TAPS, maxBandTaps));
}

// The radius that makes a penumbra of the right width, once the bilinear taps have blurred it.
float radiusBeforeBlur(Receiver receiver, float radius) {
    const float tapBlurTexels = 0.6;  // the radius of the disc that blurs as much
    float blur = tapBlurTexels * min(receiver.texelSize.x, receiver.texelSize.y);
    return min(sqrt(max(radius * radius - blur * blur, 0.25 * radius * radius)), receiver.maxKernelRadius);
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
            addBlocker(bands.tallies, levelOf(receiver, distances[i]), 1u);
            bands.layers |= 1u << layer;
            blocked[i] = 1.0;
        }
    }
    return bilinear(blocked, texelFraction(receiver));
}

// Penumbrae of a smaller radius in texels are all as good as hard, so their bands are filtered as one.
const float hardRadiusTexels = 0.5;
// A blind tap is not quite left out. It has this weight, and the value that the last band found likely.
const float blindWeight = 0.1;

// `density` multiplies the number of taps.
float filterBands(Receiver receiver, Bands bands, int density) {
    receiver.rotation = vec2(1.0, 0.0);  // the same taps for every pixel, so that they can be interpolated
    float underBlocker = addOwnBlockers(receiver, bands);
    float lit = 1.0;
    float chance = 0.0;
    uint used = bandsInUse(receiver, bands);
    for (uint left = used; left != 0u && lit > 0.0;) {
        int bit = int(findMSB(left));
        Band band;
        band.range = distanceRange(receiver, bit);
        band.range.y = left == used ? 1e20 : band.range.y;  // the first takes any that the search missed
        bool isLast = frame.spread * band.range.x < hardRadiusTexels * longerTexelSide(receiver);
        band.range.x = isLast ? 0.0 : band.range.x;
        left = isLast ? 0u : left ^ (1u << bit);

        float mean = meanDistance(receiver, bands, bit);
        band.layers = bands.layers & layersBetween(receiver, band.range.x, band.range.y);
        if (band.layers == 0u) continue;
        band.mainLayer = layersBetween(receiver, mean, mean);
        int count = tapsOnScreen(receiver, frame.spread * mean, density);
        BandTaps taps = takeTaps(receiver, band, radiusBeforeBlur(receiver, frame.spread * mean), count);
        float guessed = blindWeight * taps.blind;
        lit *= (taps.passed + guessed * (1.0 - chance)) / (float(count) - taps.blind + guessed);

        chance = chanceOfNearer(taps);
        lit *= 1.0 - chance * underBlocker;

        // The next band's taps go to what is left of the light, as they do to what the horizon leaves. That tells two
        // edges that hide the same half from two that hide opposite halves.
        vec2 centreOfRest = taps.moment / max(taps.passed + taps.blind, 1e-3);
        receiver.lightCentre += overHorizon(receiver.lightCentre, centreOfRest);
    }
    return lit;
}
