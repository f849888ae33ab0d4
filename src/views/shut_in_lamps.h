#pragma once

#include <string>
#include <vector>

#include "rays/ray_scene.h"
#include "settings/view.h"

namespace penumbra {

// A lamp of a list whose own fixture stops nearly all of its light.
struct ShutInLamp {
    int number = 0;       // from 1
    float clearance = 0;  // that would let it out
};

std::vector<ShutInLamp> findShutInLamps(const RayScene& rays, const std::vector<Light>& lights);

// A sentence with the cure. It is empty if there are none.
std::string describeShutInLamps(const std::vector<ShutInLamp>& lamps);

}  // namespace penumbra
