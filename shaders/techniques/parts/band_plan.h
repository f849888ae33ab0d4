// Planning the filter: which bands it takes, in which layers, and with what radius and how many taps.
#include "bands.h"
#include "disc_filter.h"

// How one band is filtered.
struct Band {
    vec2 range;    // of its blockers' distances
    ivec2 layers;  // the two that may hold them, the lower first; they are the same if one does
    float radius;
    float tapShare;  // 1 over the number of its taps
};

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
        uint spanned = (16u << (4 * farthest)) - (1u << (4 * nearest));
        work |= spanned & (0x11111111u * (layers & (1u << layer)));
    }
    return work & (15u * ranksInUse(bands));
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

    int firstBit = 4 * rank;
    uint layers = LAYERED_MAP == 1 ? work >> firstBit : 1u;
    uint lower = layers & (layers - 1u);
    band.layers = ivec2(findLSB(lower != 0u ? lower : layers), findLSB(layers));
    uint left = lower & (lower - 1u);
    uint nearerBands = isHard ? 0u : work & ((1u << firstBit) - 1u);
    work = nearerBands | (left << firstBit);
    if (left == 0u) farthest = band.range.x;

    float radius = frame.spread * meanDistance(receiver, bands, rank);
    band.radius = radiusBeforeBlur(receiver, radius);
    band.tapShare = 1.0 / float(tapsOnScreen(receiver, radius, density));
    return band;
}
