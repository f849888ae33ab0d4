#pragma once

#include <vector>

#include "views/scout.h"

namespace penumbra {

// Whether the scene is a lone object, with nothing to cast on.
bool lacksGround(const Scout& scout);

// The standard views' counterparts for a first look: each camera and light is the best of many, judged by
// what it shows. A view that no sun reaches gets a lamp. If the scene `plays`, the first view holds its
// motion.
std::vector<NamedView> composeViews(const Scout& scout, bool mayBeIndoors, bool plays = false);

}  // namespace penumbra
