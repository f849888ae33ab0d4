// Casts the rays that are left of each pixel's plan, and stores the mean of all its rays. A work group has 8x8 pixels.
#include "ray_list.h"

// A pixel that faces away stores 0, and so has no say in the filter.
void moreRaysPass(ivec2 pixel) {
    RayPlan plan = planAt(pixel);
    uint distanceBits = plan.rays == 0u ? 0u : floatBitsToUint(inverseDistanceAt(pixel));
    castListedRays(pixel, PROBES_FIRST == 1 ? 1u + probeCount() : 1u, plan.wanted);
    Tally tally = tallyOf(pixel);
    uint stored = packVisibility(distanceBits, float(plan.lit + tally.lit) / float(max(plan.rays + tally.rays, 1u)));
    STORE(rayImage, pixel, uvec4(stored, 0u, 0u, 0u));
}
