// Casts the first ray of each pixel that needs one, with 8x8 pixels in a work group.
#include "ray_list.h"

void firstRayPass(ivec2 pixel) {
    float found = foundWithoutRays(pixel);
    // Of two pixels that share a ray, the one that casts it changes from row to row.
    bool borrows = partnerOf(pixel).x != pixel.x && ((pixel.x ^ pixel.y) & 1) == 1;
    Tally tally = castListedRays(pixel, 0u, castItsRay(found) && !borrows ? 1u : 0u);
    if (tally.lit < tally.rays) found = tally.softness;
    uvec4 stored = uvec4(floatBitsToUint(found), 0u, 0u, 0u);
    if (!borrows) STORE(rayImage, pixel, stored);
    if (!borrows && partnerOf(pixel).x != pixel.x) STORE(rayImage, partnerOf(pixel), stored);
}
