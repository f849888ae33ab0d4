#pragma once

#include "scene/scene.h"

namespace penumbra {

// What a ray through this box costs, in tests of a solid triangle. It is some tens in an ordinary scene of
// any size, and thousands where shapes lie over one another in heaps. It comes from the geometry and not from
// a clock, so a search that keeps to a budget by it gives the same result on any machine.
float rayCost(const Scene& scene, const Bounds& within, Moment moment = {});

}  // namespace penumbra
