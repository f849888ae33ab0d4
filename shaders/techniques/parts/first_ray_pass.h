// Casts the first ray of each pixel that needs one, with 8x8 pixels in a work group.
#include "ray_list.h"

void storeFound(ivec2 pixel, float found) {
    STORE(rayImage, pixel, uvec4(floatBitsToUint(found), 0u, 0u, 0u));
}

void firstRayPass(ivec2 pixel) {
    float found = foundWithoutRays(pixel);
    storeFound(pixel, found);  // now, since no register is free to keep it while the rays are cast
    castListedRays(pixel, 0u, castItsRay(found) ? 1u : 0u);
    Tally tally = tallyOf(pixel);
    if (tally.lit < tally.rays) storeFound(pixel, tally.softness);
}
