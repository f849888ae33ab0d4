#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

// The atrium's textures, each a function from the unit square to sRGB and alpha.
namespace penumbra::atrium {

inline glm::vec3 hexColor(int rgb) {
    return glm::vec3(rgb / 0x10000, rgb / 0x100 % 0x100, rgb % 0x100) / 255.0F;
}

glm::vec4 paintPaving(glm::vec2 uv);
glm::vec4 paintFloorTile(glm::vec2 uv);
glm::vec4 paintWallTile(glm::vec2 uv);
glm::vec4 paintAshlar(glm::vec2 uv);
glm::vec4 paintLimestone(glm::vec2 uv);
glm::vec4 paintMarble(glm::vec2 uv);
glm::vec4 paintPlaster(glm::vec2 uv);
glm::vec4 paintTerracotta(glm::vec2 uv);
glm::vec4 paintWood(glm::vec2 uv);
glm::vec4 paintCloth(glm::vec2 uv, int ground, int trim);
glm::vec4 paintRoseWindow(glm::vec2 uv);

// Cut-outs that grow from the middle of the bottom edge.
glm::vec4 paintFrond(glm::vec2 uv);
glm::vec4 paintSprig(glm::vec2 uv, int dark, int light);

}  // namespace penumbra::atrium
