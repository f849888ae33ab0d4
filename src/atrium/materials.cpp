#include "atrium/materials.h"

#include <array>
#include <string>

#include <fmt/format.h>
#include <glm/common.hpp>
#include <glm/gtc/color_space.hpp>

#include "atrium/paints.h"
#include "base/files.h"
#include "base/image.h"
#include "base/parallel.h"

namespace penumbra::atrium {
namespace {

template <int Rgb>
glm::vec4 plain(glm::vec2 /*uv*/) {
    return {hexColor(Rgb), 1};
}

// In the order of Finish.
constexpr std::array<FinishRecipe, static_cast<std::size_t>(Finish::Count)> recipes{{
    {"paving", 0.42F, paintPaving, 1024, 3.4F},
    {"floor_tile", 0.5F, paintFloorTile, 512, 1.7F},
    {"wall_tile", 0.22F, paintWallTile, 256, 0.425F},
    {"ashlar", 0.9F, paintAshlar, 512, 3.4F},
    {"limestone", 0.75F, paintLimestone, 512, 1.7F},
    {"marble", 0.28F, paintMarble, 512, 1.6F},
    {"plaster", 0.95F, paintPlaster, 512, 3.4F},
    {"terracotta", 0.8F, paintTerracotta, 256, 1.3F},
    {"wood", 0.55F, paintWood, 256, 1.1F},
    {"iron", 0.42F, plain<0x39424A>},
    {"brass", 0.28F, plain<0xEFCB82>, 0, 1, false, 1},
    {"glaze", 0.12F, plain<0x2C7F96>},
    {"orange", 0.42F, plain<0xF58A1C>},
    {"red_cloth", 0.85F, [](glm::vec2 uv) { return paintCloth(uv, 0xB5292F, 0xE9BE62); }, 512},
    {"blue_cloth", 0.85F, [](glm::vec2 uv) { return paintCloth(uv, 0x1F6595, 0xEBD9A8); }, 512},
    {"gold_cloth", 0.85F, [](glm::vec2 uv) { return paintCloth(uv, 0xE6A532, 0x93292A); }, 512},
    {"frond", 0.62F, paintFrond, 512, 1, true},
    {"leaves", 0.58F, [](glm::vec2 uv) { return paintSprig(uv, 0x3D7030, 0x7FA843); }, 256, 1, true},
    {"blossom", 0.8F, [](glm::vec2 uv) { return paintSprig(uv, 0xB8286E, 0xEA62A2); }, 256, 1, true},
}};

ColorImage paintTexture(const FinishRecipe& recipe) {
    ColorImage image{glm::ivec2(recipe.pixels)};
    for (int y = 0; y < recipe.pixels; ++y) {
        for (int x = 0; x < recipe.pixels; ++x) {
            const glm::vec4 color = recipe.paint((glm::vec2(x, y) + 0.5F) / glm::vec2(image.size));
            image.at(x, y) = Rgba8(glm::clamp(color, 0.0F, 1.0F) * 255.0F + 0.5F);
        }
    }
    return image;
}

std::string mtlEntry(const FinishRecipe& recipe) {
    const glm::vec3 color = recipe.pixels == 0 ? recipe.plainColor() : glm::vec3(1);
    std::string entry = fmt::format("newmtl {}\nKd {:.3f} {:.3f} {:.3f}\nPr {}\nPm {}\n", recipe.name,
                                    color.x, color.y, color.z, recipe.roughness, recipe.metalness);
    entry += recipe.pixels > 0 ? fmt::format("map_Kd {}.png\n", recipe.name) : "";
    entry += recipe.cutOut ? fmt::format("map_d {}.png\n", recipe.name) : "";
    return entry + "\n";
}

}  // namespace

glm::vec3 FinishRecipe::plainColor() const {
    return glm::convertSRGBToLinear(glm::vec3(paint({0, 0})));
}

const FinishRecipe& recipeOf(Finish finish) {
    return recipes.at(static_cast<std::size_t>(finish));
}

void writeMaterials(const std::filesystem::path& mtlFile) {
    parallelFor(recipes.size(), [&](std::size_t i) {
        if (recipes[i].pixels > 0) {
            writeAtomically(mtlFile.parent_path() / fmt::format("{}.png", recipes[i].name),
                            encodePng(paintTexture(recipes[i])));
        }
    });
    std::string text;
    for (const FinishRecipe& recipe : recipes) {
        text += mtlEntry(recipe);
    }
    writeAtomically(mtlFile, text);
}

}  // namespace penumbra::atrium
