#pragma once

#include <vector>

#include "views/first_view.h"

namespace penumbra {

// The standard views: inside a building, into a box that lacks a wall, around anything, and then the scene's
// own cameras. Each has a sun that lights what it sees. Nothing depends on the scene's units. Commands that
// name one, or give only a part of the camera and the light, rely on these staying as they are.
std::vector<NamedView> findViews(const Scene& scene, const std::stop_token& stop = {});

}  // namespace penumbra
