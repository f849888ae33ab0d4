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
    vec2 moment;        // of the points of the light that are not known to be hidden
};

// How one band is filtered.
struct Band {
    vec2 range;    // of its blockers' distances
    ivec2 layers;  // the two that may hold them, the lower first; they are the same if one does
    float radius;
    float tapShare;  // 1 over the number of its taps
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
    vec2 texels = inTexels(receiver, radius);
    float blur = tapBlurTexels / max(max(texels.x, texels.y), 1e-6);
    return min(radius * sqrt(max(1.0 - blur * blur, 0.25)), receiver.maxKernelRadius);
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

// Penumbrae of a smaller radius in texels are all as good as hard, so their bands are filtered as one.
const float hardRadiusTexels = 0.5;

// The work that is left has four bits for each rank: one for each layer in which that band may have blockers.
uint workOf(Receiver receiver, Bands bands) {
#if LAYERED_MAP
    int hardRank = rankAt(receiver, hardRadiusTexels * longerTexelSide(receiver) / max(frame.spread, 1e-6));
    uint layers = bands.layers & layersOver(receiver);
    vec4 slabs = slabDistances(receiver);
    uint work = 0u;
    for (int layer = 0; layer < 4; ++layer) {
        int farthest = max(rankAt(receiver, slabs[layer]), hardRank);
        int nearest = layer < 3 ? rankAt(receiver, slabs[(layer + 1) & 3]) : 0;
        uint spanned = (16u << 4 * farthest) - (1u << 4 * nearest);
        work |= spanned & 0x11111111u * (layers & 1u << layer);
    }
    return work & 15u * ranksInUse(bands);
#else
    return ranksInUse(bands);
#endif
}

// Takes the farthest band off the work, or its two highest layers if it has more. A band reaches up to `farthest`,
// where the last one ended, so that a blocker which the search missed still falls in some band.
Band takeBand(Receiver receiver, Bands bands, inout uint work, inout float farthest, int density) {
    int rank = farthestRank(work);
    vec2 leastRadius = inTexels(receiver, frame.spread * leastDistance(receiver, rank));
    bool isHard = min(leastRadius.x, leastRadius.y) < hardRadiusTexels;
    Band band;
    band.range = vec2(isHard ? 0.0 : leastDistance(receiver, rank), farthest);

    uint layers = LAYERED_MAP == 1 ? work >> 4 * rank : 1u;
    uint lower = layers & (layers - 1u);
    band.layers = ivec2(findLSB(lower != 0u ? lower : layers), findLSB(layers));
    uint left = lower & (lower - 1u);
    work = (isHard ? 0u : work & (1u << 4 * rank) - 1u) | left << 4 * rank;
    if (left == 0u) farthest = band.range.x;

    float radius = frame.spread * meanDistance(receiver, bands, rank);
    band.radius = radiusBeforeBlur(receiver, radius);
    band.tapShare = 1.0 / float(tapsOnScreen(receiver, radius, density));
    return band;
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
