#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

namespace penumbra::atrium {

enum class Finish : std::uint8_t {
    Paving,
    FloorTile,
    WallTile,
    Ashlar,
    Limestone,
    Marble,
    Plaster,
    Terracotta,
    Wood,
    Iron,
    Brass,
    Glaze,
    Orange,
    RedCloth,
    BlueCloth,
    GoldCloth,
    Frond,
    Leaves,
    Blossom,
    RoseWindow,
    Fanlight,
    Count,
};

struct FinishRecipe {
    std::string_view name;
    float roughness = 1;
    glm::vec4 (*paint)(glm::vec2 uv) = nullptr;  // sRGB and alpha
    int pixels = 0;                              // the texture's side; 0 for a plain colour
    float metres = 1;                            // after which it repeats
    bool cutOut = false;
    float metalness = 0;
    float translucency = 0;
    bool glass = false;

    glm::vec3 plainColor() const;  // linear
};

const FinishRecipe& recipeOf(Finish finish);

// Writes the MTL file, and its textures beside it.
void writeMaterials(const std::filesystem::path& mtlFile);

}  // namespace penumbra::atrium
