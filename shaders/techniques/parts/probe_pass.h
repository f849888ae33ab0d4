// Casts the first few rays of each pixel's plan, and drops the rest if they all agree. A work group has 8x8 pixels.
#include "ray_list.h"

void probePass(ivec2 pixel) {
    castListedRays(pixel, 1u, min(planAt(pixel).wanted, probeCount()));
    Tally tally = tallyOf(pixel);
    RayPlan plan = planAt(pixel);
    plan.lit += tally.lit;
    plan.rays += tally.rays;
    bool disagree = plan.lit > 0u && plan.lit < plan.rays;
    plan.wanted = disagree ? plan.wanted - min(plan.wanted, probeCount()) : 0u;
    STORE(rayImage, pixel, packPlan(plan));
}
