#pragma once

#include "views/standing_room.h"

namespace penumbra {

// A view from where a person could stand, with a sun that casts shadows in it, both drawn from the seed.
// Where no sun reaches, it has a lamp. Throws Error if the scene has nowhere to stand.
NamedView eyeView(const Scout& scout, const StandingRoom& room, unsigned seed);

}  // namespace penumbra
