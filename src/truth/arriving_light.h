#pragma once

#include <vector>

#include "rays/ray_scene.h"
#include "settings/view.h"

// How much of a view's light reaches one point, found by rays.
namespace penumbra {

// Points of the unit disc, each of which stands for an equal part of a light.
using Spiral = std::vector<glm::vec2>;

// For each sample of a pixel: its equal part of at least `count` points, then of half as many, and so on.
std::vector<std::vector<Spiral>> dealtSpirals(int count, int samples);

// See Reference.
struct ArrivingLight {
    float visibility = 0;
    glm::vec3 colored{0};
    glm::vec3 transmittance{0};
};

// `spirals` are those of one sample, and `turn` is the angle to rotate them by.
ArrivingLight lightArrivingAt(const RayScene& scene, const SurfacePoint& surface, const View& view,
                              const std::vector<Spiral>& spirals, float turn);

bool hasSize(const Light& light);
// Whether some light shines on the surface with an N.L above this.
bool facesLight(const SurfacePoint& surface, const View& view, float leastFacing);

}  // namespace penumbra
