#pragma once

#include <vector>

#include "settings/view.h"
#include "views/standing_room.h"

namespace penumbra {

// Eye-level views of what a lamp lights, which in a large level the seeded views may all miss. They are named
// lamp-1, lamp-2 and so on. There are none if no place to stand sees the lamp.
std::vector<NamedView> viewsAroundLamp(const Scout& scout, const StandingRoom& room, const Light& lamp,
                                       int count);

}  // namespace penumbra
