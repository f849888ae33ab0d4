#pragma once

#include <vector>

#include "settings/settings.h"
#include "support/box_scene.h"

namespace penumbra::test {

// A post and a table in each of 4x4 squares of 3 m.
inline BoxScene yard() {
    BoxScene built;
    built.floor(9);
    for (int i = 0; i < 16; ++i) {
        const glm::vec3 at = 3.0F * glm::vec3(i % 4 - 2, 0, i / 4 - 2);
        built.solid({at + glm::vec3(0.5F, 0, 0.5F), at + glm::vec3(0.66F, 1.8F, 0.66F)});
        built.solid({at + glm::vec3(1.6F, 0.7F, 1.4F), at + glm::vec3(2.7F, 0.75F, 2.1F)});
    }
    return built;
}

// Spheres of three colours, in even rows over the yard.
inline std::vector<ListedLight> lampsOverYard(int perSide, double range = 4) {
    std::vector<ListedLight> lamps;
    for (int i = 0; i < perSide * perSide; ++i) {
        const glm::dvec2 place =
            12.0 * (glm::dvec2(glm::ivec2(i % perSide, i / perSide)) + 0.5) / static_cast<double>(perSide) -
            6.0;
        lamps.push_back({.position = {place.x, 2.4, place.y},
                         .color = {1, 0.4 + 0.3 * (i % 3), 0.5},
                         .intensity = 8,
                         .range = range,
                         .radius = 0.12});
    }
    return lamps;
}

inline Settings overYard(std::vector<ListedLight> lights) {
    return {.camera = {.size = {256, 160}, .eye = glm::dvec3(4, 3.2, 5.5), .target = glm::dvec3(0.5, 0, 0)},
            .light = {.sunDir = glm::dvec3(0, 1, 0), .list = LightList(std::move(lights))},
            .display = {.show = Show::Shadow}};
}

}  // namespace penumbra::test
