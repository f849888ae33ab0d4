#pragma once

#include "scene/scene.h"

namespace penumbra {

// The way that u grows, in 10 bits an axis, and in w the sign that makes cross(normal, tangent) the way that
// v grows. It is 0 for a tangent with no direction.
std::uint32_t packTangent(glm::vec4 tangent);
glm::vec4 unpackTangent(std::uint32_t packed);

// Gives a tangent to each vertex under a normal map that lacks one, by the rules of Morten Mikkelsen's
// MikkTSpace, which is what the programs that bake such maps assume.
void completeTangents(Scene& scene);

}  // namespace penumbra
