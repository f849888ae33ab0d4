// Blockers, sorted into bands of distance.
//
// A level is the logarithm of a distance. Its whole part is the band, and its fraction is the place within the band.
// The limits are the same for every receiver, so that neighbours can pool what they find.

// Three bands make a decade, so the blockers of one differ in distance by a factor of 2.15 at most.
const float bandsPerOctave = 3.0 * 0.30103;
// Keeps the limits off round distances, where a whole ceiling might lie.
const float levelOfUnit = 0.37;
// A receiver has the eight bands up to that of its farthest possible blocker.
const int bandCount = 8;

float distanceAt(float level) {
    return exp2((level - levelOfUnit) / bandsPerOctave);
}

float levelAt(float blockerDistance) {
    return bandsPerOctave * log2(max(blockerDistance, 1e-20)) + levelOfUnit;
}

// Past the widest kernel, distance no longer matters.
int topBand(Receiver receiver) {
    return int(floor(levelAt(min(receiver.maxBlockerDistance, widestKernel() / max(frame.spread, 1e-6)))));
}

// The level of a blocker, within the receiver's bands. The nearest band reaches down to 0, so its scale is linear.
float levelOf(Receiver receiver, float blockerDistance) {
    float top = float(topBand(receiver));
    float bottom = top - float(bandCount - 1);
    float placeInBottom = max(blockerDistance, 0.0) / distanceAt(bottom + 1.0);
    return placeInBottom < 1.0 ? bottom + placeInBottom : min(levelAt(blockerDistance), top + 0.99);
}

// ---- Tallies
//
// Each band has a tally of 16 bits, in the slot band % 8 of a uvec4. Its high five bits count the band's blockers, and
// the rest sum their places, in 63 steps each.

const uint sumBits = 11u;
const uint maxCount = 31u;
const uint maxSum = (1u << sumBits) - 1u;
const float placeSteps = 63.0;

uint tallyOf(uvec4 tallies, int band) {
    uvec2 words = (band & 2) == 0 ? tallies.xy : tallies.zw;
    uint word = (band & 1) == 0 ? words.x : words.y;
    return (band & 4) == 0 ? word & 0xFFFFu : word >> 16;
}

// Counts a blocker, unless its band has `most` already.
void addBlocker(inout uvec4 tallies, float level, uint most) {
    int band = int(floor(level));
    uint added = (1u << sumBits | uint(placeSteps * fract(level) + 0.5)) << ((band & 4) == 0 ? 0u : 16u);
    added = tallyOf(tallies, band) >> sumBits < most ? added : 0u;
    for (int word = 0; word < 4; ++word) {
        tallies[word] += (band & 3) == word ? added : 0u;
    }
}

// Several searches' tallies, with the counts and the sums apart so that each has 16 bits.
struct Pool {
    uvec4 counts;
    uvec4 sums;
};

void addToPool(inout Pool pool, uvec4 tallies) {
    const uint bothSlots = 0x10001u;
    pool.counts += tallies >> sumBits & maxCount * bothSlots;
    pool.sums += tallies & maxSum * bothSlots;
}

// Full tallies with the same means.
uvec4 talliesOf(Pool pool) {
    uvec4 tallies = uvec4(0u, 0u, 0u, 0u);
    for (uint shift = 0u; shift <= 16u; shift += 16u) {
        uvec4 counts = pool.counts >> shift & 0xFFFFu;
        vec4 means = vec4(pool.sums >> shift & 0xFFFFu) / max(vec4(counts), 1.0);
        tallies |= (min(counts, 1u) * maxCount << sumBits | uvec4(float(maxCount) * means + 0.5)) << shift;
    }
    return tallies;
}

// ---- A receiver's bands. Each has a bit, and the nearest has bit 0.

struct Bands {
    uvec4 tallies;
    uint layers;  // a bit for each layer of the map that holds some of the blockers
};

uint bandsInUse(Receiver receiver, Bands bands) {
    uint slots = bitsOf(vec4(min(bands.tallies & 0xFFFFu, 1u))) | bitsOf(vec4(min(bands.tallies >> 16, 1u))) << 4;
    uint nearestSlot = uint((topBand(receiver) + 1) & (bandCount - 1));
    return (slots | slots << 8) >> nearestSlot & 255u;
}

int bandOfBit(Receiver receiver, int bit) {
    return topBand(receiver) - (bandCount - 1) + bit;
}

// The mean distance of the blockers in the band that has this bit.
float meanDistance(Receiver receiver, Bands bands, int bit) {
    int band = bandOfBit(receiver, bit);
    uint tally = tallyOf(bands.tallies, band);
    float place = float(tally & maxSum) / (placeSteps * float(tally >> sumBits));
    return bit == 0 ? place * distanceAt(float(band + 1)) : distanceAt(float(band) + place);
}

// The least and the greatest distance that it takes in.
vec2 distanceRange(Receiver receiver, int bit) {
    float band = float(bandOfBit(receiver, bit));
    return vec2(bit == 0 ? 0.0 : distanceAt(band), distanceAt(band + 1.0));
}

float nearestBandDistance(Receiver receiver, Bands bands) {
    return meanDistance(receiver, bands, int(findLSB(bandsInUse(receiver, bands))));
}

// It is 0 if there is no blocker.
float farthestBandDistance(Receiver receiver, Bands bands) {
    uint used = bandsInUse(receiver, bands);
    return used == 0u ? 0.0 : meanDistance(receiver, bands, int(findMSB(used)));
}
