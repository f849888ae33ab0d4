#pragma once

#include <vector>

#include <glm/vec2.hpp>

#include "settings/settings.h"

namespace penumbra {

// Points in the unit disc, nearest the centre first, the same on every run and platform. A grid has the
// nearest square number of points, and fills the square that has the disc's spread along each axis.
std::vector<glm::vec2> samplePattern(Pattern pattern, int count);

}  // namespace penumbra
