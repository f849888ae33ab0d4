// Casts the first ray of each pixel that needs one, with 8x8 pixels in a work group.
#include "ray_list.h"

void firstRayPass(ivec2 pixel) {
    float found = foundWithoutRays(pixel);
    Tally tally = castListedRays(pixel, 0u, castItsRay(found) ? 1u : 0u);
    if (tally.lit < tally.rays) found = tally.softness;
    STORE(rayImage, pixel, uvec4(floatBitsToUint(found), 0u, 0u, 0u));
}
