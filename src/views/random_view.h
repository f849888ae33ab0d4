#pragma once

#include "views/scout.h"

namespace penumbra {

// A camera among the scene's objects and a sun, both drawn from the seed, such that a tenth or more of the
// picture is in the penumbra of a 2-degree sun. Where no such view turns up, it is the closest that did.
NamedView randomView(const Scout& scout, unsigned seed);

}  // namespace penumbra
