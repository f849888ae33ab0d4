#pragma once

#include <vector>

#include "atrium/pen.h"

// The plan, in metres. The court is centred on the origin, long in x, and paved at y = 0.
namespace penumbra::atrium {

constexpr float bayWidth = 3.4F;  // and the depth of the aisles
constexpr glm::ivec2 bayCount{7, 3};
constexpr glm::vec2 colonnade{0.5F * bayWidth * bayCount.x, 0.5F * bayWidth* bayCount.y};  // half size

constexpr float aisleLevel = 0.3F;
constexpr float springLevel = 3.55F;  // where the lower arches start
constexpr float galleryLevel = 5.85F;
constexpr float eavesLevel = 9.8F;

// One arch's width of a side. Its pen is midway between two columns at y = 0, with +z toward the court.
struct Bay {
    Pen pen;
    int side = 0;  // counter-clockwise from above; side 0 is the one at -z
    int index = 0;
    int count = 0;
};
std::vector<Bay> allBays(const Pen& pen);

void addArchitecture(const Pen& pen);
void addFurnishings(const Pen& pen);

Model buildAtrium();

}  // namespace penumbra::atrium
