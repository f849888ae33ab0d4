#pragma once

#include <span>

#include "views/floor_survey.h"

// Places for the camera, with no light yet.
namespace penumbra {

// As near as shows all the points in a 4:3 picture, with a margin.
Viewpoint framed(std::string name, std::span<const glm::vec3> points, glm::vec3 target, glm::vec3 towardEye,
                 double fov);
Viewpoint framed(std::string name, const Bounds& box, glm::vec3 towardEye);

// The scene's own cameras, at rest and held level.
std::vector<Viewpoint> cameraPoses(const Scout& scout);

// A vehicle or a piece of furniture stands on something, and one can see under its floor.
bool isOpenUnderneath(const Scout& scout, float floorHeight);

// For the standard views: whether the scene is a place to be in, and not a thing to look at. A teapot and a
// car have a floor and walls too.
bool isAPlace(const Scout& scout, const FloorSurvey& survey);

}  // namespace penumbra
