#pragma once

#include "scene/scene.h"
#include "settings/settings.h"

namespace penumbra {

// Azimuth, clockwise from -z as seen from above, and elevation; both in degrees.
glm::dvec2 anglesOf(glm::dvec3 direction);
glm::dvec3 directionOf(glm::dvec2 angles);

// Writes a lamp's position and target into the settings, so that they can be shown and moved. Throws as
// resolveView does.
void pinLamp(Settings& settings, const Scene& scene);
// Carries the sun, a placed lamp or all the lights of a list around the vertical.
void circleLight(Settings& settings, const Scene& scene, double degrees);

}  // namespace penumbra
