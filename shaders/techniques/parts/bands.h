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

int bottomBand(Receiver receiver) {
    // Past the widest kernel, distance no longer matters.
    float farthest = min(receiver.maxBlockerDistance, widestKernel() / max(frame.spread, 1e-6));
    return int(floor(levelAt(farthest))) - (bandCount - 1);
}

// The level of a blocker, within the receiver's bands. The nearest band reaches down to 0, so its scale is linear.
float levelOf(Receiver receiver, float blockerDistance) {
    float bottom = float(bottomBand(receiver));
    float placeInBottom = max(blockerDistance, 0.0) / distanceAt(bottom + 1.0);
    float level = placeInBottom < 1.0 ? min(placeInBottom, 0.99) : max(levelAt(blockerDistance) - bottom, 1.0);
    return bottom + min(level, float(bandCount) - 0.01);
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

// Adds a blocker if it `counts`, unless its band is full.
void addBlocker(inout uvec4 tallies, float level, bool counts) {
    int band = int(floor(level));
    uint added = (1u << sumBits | uint(placeSteps * fract(level) + 0.5)) << ((band & 4) == 0 ? 0u : 16u);
    added = counts && tallyOf(tallies, band) >> sumBits < maxCount ? added : 0u;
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

// ---- Places
//
// Once pooled, a band needs only a byte: 0 if it is empty, or else 1 + its blockers' mean place.

// The byte of a band is still in the slot band % 8.
uvec2 placesOf(Pool pool) {
    uvec2 places;
    for (int word = 0; word < 2; ++word) {
        uvec4 counts = pool.counts >> (16 * word) & 0xFFFFu;
        vec4 means = vec4(pool.sums >> (16 * word) & 0xFFFFu) / max(vec4(counts), 1.0);
        uvec4 bytes = min(counts, 1u) + uvec4(means + 0.5);
        places[word] = bytes.x | bytes.y << 8 | bytes.z << 16 | bytes.w << 24;
    }
    return places;
}

// One receiver's bands. A band's rank counts from the nearest, which has the lowest byte.
struct Bands {
    uvec2 places;
    uint layers;  // a bit for each layer of the map that holds some of the blockers
};

Bands bandsOf(Receiver receiver, uvec2 places, uint layers) {
    int slot = bottomBand(receiver) & (bandCount - 1);
    places = slot < 4 ? places : places.yx;
    uint shift = uint(8 * (slot & 3));
    Bands bands = {shift == 0u ? places : places >> shift | places.yx << (32u - shift), layers};
    return bands;
}

uint byteAt(Bands bands, int rank) {
    return (rank < 4 ? bands.places.x : bands.places.y) >> uint(8 * (rank & 3)) & 255u;
}

// Gives a band this one blocker, if it has none.
void fillEmptyBand(Receiver receiver, inout Bands bands, float blockerDistance) {
    float level = levelOf(receiver, blockerDistance);
    int rank = int(floor(level)) - bottomBand(receiver);
    uint added = byteAt(bands, rank) == 0u ? uint(placeSteps * fract(level) + 1.5) << uint(8 * (rank & 3)) : 0u;
    bands.places |= rank < 4 ? uvec2(added, 0u) : uvec2(0u, added);
}

// A set of ranks has four bits for each. This sets the first of them for each band that has blockers.
uint ranksInUse(Bands bands) {
    uint ranks = 0u;
    for (int rank = 0; rank < bandCount; ++rank) {
        ranks |= min(byteAt(bands, rank), 1u) << (4 * rank);
    }
    return ranks;
}

int nearestRank(uint ranks) {
    return int(findLSB(ranks)) >> 2;
}

int farthestRank(uint ranks) {
    return int(findMSB(ranks)) >> 2;
}

int rankAt(Receiver receiver, float blockerDistance) {
    return clamp(int(floor(levelAt(blockerDistance))) - bottomBand(receiver), 0, bandCount - 1);
}

// The mean distance of a band's blockers.
float meanDistance(Receiver receiver, Bands bands, int rank) {
    float band = float(bottomBand(receiver) + rank);
    float place = (float(byteAt(bands, rank)) - 1.0) / placeSteps;
    return rank == 0 ? place * distanceAt(band + 1.0) : distanceAt(band + place);
}

// The least distance that it takes in.
float leastDistance(Receiver receiver, int rank) {
    return rank == 0 ? 0.0 : distanceAt(float(bottomBand(receiver) + rank));
}
