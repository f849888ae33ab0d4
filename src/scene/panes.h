#pragma once

#include <glm/vec4.hpp>

#include "scene/scene.h"

// What glass does to the light that passes it. shaders/render/glass/pane.glsl has the same rule for what is
// seen through it.
namespace penumbra {

// Linear colour and alpha.
glm::vec4 linearOfTexel(Rgba8 texel);

// `paint` is the texture's linear colour and alpha at a point, times the vertices'.
// It is false in a hole, and on the solid part of a material that has glass in its holes.
bool isPaneAt(const Material& material, glm::vec4 paint);
// Its transmission times its base colour.
glm::vec3 paneTint(const Material& material, glm::vec4 paint);

}  // namespace penumbra
