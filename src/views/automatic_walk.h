#pragma once

#include <vector>

#include "placement/walk.h"
#include "views/standing_room.h"

namespace penumbra {

// A walk at a person's pace and height, from the first of these views past those others that can be reached
// on foot. The room must have places. Throws Error if there is nowhere to go.
Walk automaticWalk(const Scout& scout, const StandingRoom& room, const std::vector<NamedView>& views);

}  // namespace penumbra
