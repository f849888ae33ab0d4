#pragma once

#include <vector>

#include "views/first_view.h"

namespace penumbra {

// Views from the geometry alone: standing inside a building, looking into a box that lacks a wall, or around
// anything else. Each has a sun that lights what it sees. Nothing depends on the scene's units.
std::vector<NamedView> findViews(const Scene& scene);

// In degrees. Azimuth 0 is +z, the front of most models.
glm::vec3 compassDirection(float azimuth, float elevation = 0);

// The bounds of what stands on the scene's ground, however far that ground stretches.
Bounds subjectBounds(const Scene& scene);

}  // namespace penumbra
