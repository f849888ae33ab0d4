#pragma once

#include "scene/scene.h"

namespace penumbra {

// The share, up to 1, of its usual rays that a search within this box can afford. It is 1 for any ordinary
// scene, and less where shapes lie over one another in heaps. It comes from the geometry and not from a
// clock, so a search gives the same result on any machine.
float affordableShare(const Scene& scene, const Bounds& within, Moment moment = {});

}  // namespace penumbra
