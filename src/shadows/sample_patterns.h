#pragma once

#include <vector>

#include <glm/vec2.hpp>

#include "base/image.h"
#include "settings/settings.h"

namespace penumbra {

// Points in the unit disc, nearest the centre first, the same on every run and platform. A grid has the
// nearest square number of points, and fills the square that has the disc's spread along each axis.
std::vector<glm::vec2> samplePattern(Pattern pattern, int count);

// Random rotations, with the cosine in red and the sine in green, each as 0.5 + 0.5 x.
ColorImage randomRotations(glm::ivec2 size);

}  // namespace penumbra
