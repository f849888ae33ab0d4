#pragma once

#include <optional>

#include <glm/mat4x4.hpp>

#include "base/bounds.h"
#include "host/constants.h"
#include "host/penumbra_constants.h"
#include "settings/view.h"

// Penumbra fills the shaders' constants as any engine would, through the function that it exports.
namespace penumbra {

// The camera and the light. Under the sun, every cascade holds the whole scene until a map says otherwise.
PenumbraInputs describeView(const View& view, glm::vec2 cameraJitter, const Bounds& sceneBounds,
                            std::optional<glm::vec3> sunRight = {});
PenumbraLamp describeLamp(const Light& light, const Bounds& scene);
void describeLastCamera(const Camera& camera, PenumbraHistory& history);

glsl::ShadowConstants shadowConstants(const PenumbraInputs& inputs);
glm::mat4 matrixOf(const glsl::Rows& rows);

// The height of the light's lowest point. It is infinite for a sun, and negative if any of that has set.
float lowestHeightOf(const Light& light);
// How steeply the ray to the sun's lowest point rises, for each unit along the light.
float lowestRiseOf(const Light& sun);

// A point of the light's surface, as a light of its own with no size. Even points of the unit square give
// even ones there.
Light pointOfLight(const Light& light, glm::vec2 inSquare);

}  // namespace penumbra
