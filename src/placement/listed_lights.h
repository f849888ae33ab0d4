#pragma once

#include <vector>

#include "scene/scene.h"
#include "settings/settings.h"

// The lights of --lights, as a file would hold them.
namespace penumbra {

// A lamp of no given size has a radius of this fraction of its reach.
inline constexpr float usualRadiusFraction = 1.0F / 40;

// Each that follows one of the scene's is where that is at this moment. Throws UsageError if the list is the
// scene's, and that has too many.
std::vector<ListedLight> listedLights(const LightSettings& settings, const Scene& scene, Moment moment);

// With no target to go by, a lamp is taken to light the scene's floor from this far.
double reachFrom(glm::dvec3 position, const Scene& scene);
// About how far away the things that a listed lamp lights are.
double reachOf(const ListedLight& lamp, const Scene& scene);

// What takes their lux to the units of the lit picture. It is 1, unless a typical one of them would then be
// too dim to see by, or would burn the picture out.
float displayScaleOf(const std::vector<ListedLight>& lights, const Scene& scene);

}  // namespace penumbra
