#pragma once

#include <vector>

#include "views/standing_room.h"

namespace penumbra {

struct EyeLevelPose {
    Viewpoint pose;
    float odds = 1;  // less on a small floor, such as a balcony, and under a roof where there is open sky
};

// Cameras spread over the enclosed places to stand, of which there must be some, and looking every way.
std::vector<EyeLevelPose> eyeLevelPoses(const Scout& scout, const StandingRoom& room, std::size_t count);

// How surely the scene is a place to be in, from 0 to 1. A thing may have a hollow to stand in too, but that
// is a small part of it, or has no walls, or stands on wheels.
float oddsOfBeingAPlace(const Scout& scout, const StandingRoom& room);

}  // namespace penumbra
