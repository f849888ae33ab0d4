#pragma once

#include <vector>

#include "geometry/instances.h"
#include "settings/view.h"

// A map is kept for as long as each moving instance stays within the box that was reserved for it.
namespace penumbra {

// One for each moving instance, as it is posed now.
std::vector<Bounds> movingBoxes(const Instances& instances);

// Where each will be for the next while. Empty if one comes so near the eye that fitting the map to its box
// would waste the texels.
std::vector<Bounds> reserveBoxes(const Instances& instances, const View& view);

bool areWithin(const std::vector<Bounds>& boxes, const std::vector<Bounds>& reserved);

}  // namespace penumbra
