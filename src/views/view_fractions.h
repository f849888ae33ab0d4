#pragma once

#include "views/scout.h"

namespace penumbra {

// How much of a view would test a shadow technique, as fractions of a tiny ray-cast picture under a sun of 2
// degrees.
struct ViewFractions {
    float useless = 0;  // sky, the backs of surfaces, and what is right before the lens
    float abyss = 0;    // sky under the horizon, where the scene ends
    float lit = 0;
    float penumbra = 0;
};

ViewFractions measureView(const Scout& scout, const NamedView& named, float tooNear);

}  // namespace penumbra
