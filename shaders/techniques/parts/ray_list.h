// A work group is a tile of 8x8 pixels, which want very different numbers of rays. So it lists their rays, and its
// invocations take one each in turn, which keeps every lane of a wave busy.

const int rayTilePixels = 8;
const uint rayTileLanes = 64u;

shared uint listTotals;        // the listed pixels in the high half, and their rays in the low half
shared uint listedPixels[64];  // the number of each one's first ray, times 64, plus its lane
shared uint rayTallies[64];    // for each lane's pixel: its rays in the high half, and those that got through in the low
shared uint softestBits[64];   // and the greatest softness of their blockers

struct Tally {
    uint rays;
    uint lit;
    float softness;
};

// The entry of the pixel that a ray of the list belongs to.
uint listedPixelOf(uint ray) {
    uint slot = 0u;
    for (uint stride = rayTileLanes / 2u; stride > 0u; stride >>= 1) {
        bool reached = slot + stride < listTotals >> 16 && listedPixels[slot + stride] / rayTileLanes <= ray;
        slot += reached ? stride : 0u;
    }
    return listedPixels[slot];
}

uint laneOf(ivec2 pixel) {
    ivec2 inTile = pixel & (rayTilePixels - 1);
    return uint(inTile.x + rayTilePixels * inTile.y);
}

// Of any pixel of the tile, once the rays have been cast.
Tally tallyOf(ivec2 pixel) {
    uint lane = laneOf(pixel);
    Tally tally = {rayTallies[lane] >> 16, rayTallies[lane] & 0xFFFFu, uintBitsToFloat(softestBits[lane])};
    return tally;
}

// Casts `count` of this pixel's rays, from its `first` on. Every invocation of the group must call it, with one `first`.
// One that is off the screen casts none.
void castListedRays(ivec2 pixel, uint first, uint count) {
    ivec2 corner = pixel & ~(rayTilePixels - 1);
    uint lane = laneOf(pixel);
    if (lane == 0u) listTotals = 0u;
    rayTallies[lane] = 0u;
    softestBits[lane] = 0u;
    GROUP_BARRIER();

    uint before;
    if (count > 0u && all(lessThan(pixel, screenSizeOver(1)))) {
        ATOMIC_ADD(listTotals, 1u << 16 | count, before);
        listedPixels[before >> 16] = (before & 0xFFFFu) * rayTileLanes + lane;
    }
    GROUP_BARRIER();

    uint total = listTotals & 0xFFFFu;
    uint ray = lane;
    if (ray < total && mayCastMore()) {
        do {
            uint entry = listedPixelOf(ray);
            uint owner = entry % rayTileLanes;
            ivec2 source = corner + ivec2(int(owner) % rayTilePixels, int(owner) / rayTilePixels);
            float rayDistance = castRay(rayToLight(source, first + ray - entry / rayTileLanes));
            ATOMIC_ADD(rayTallies[owner], rayDistance == noHit ? 0x10001u : 0x10000u, before);
            if (rayDistance != noHit) ATOMIC_MAX(softestBits[owner], floatBitsToUint(softnessOf(rayDistance)));
            ray += rayTileLanes;
        } while (ray < total && mayCastMore());
    }
    GROUP_BARRIER();
}
