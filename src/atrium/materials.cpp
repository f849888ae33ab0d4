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

using Paint = glm::vec4 (*)(glm::vec2 uv);

constexpr FinishRecipe cloth(std::string_view name, Paint paint) {
    return {.name = name, .roughness = 0.85F, .paint = paint, .pixels = 512, .translucency = 0.4F};
}

constexpr FinishRecipe foliage(std::string_view name, float roughness, Paint paint, int pixels) {
    return {.name = name,
            .roughness = roughness,
            .paint = paint,
            .pixels = pixels,
            .cutOut = true,
            .translucency = 0.35F};
}

constexpr FinishRecipe stainedGlass(std::string_view name, Paint paint) {
    return {.name = name, .roughness = 0.08F, .paint = paint, .pixels = 512, .glass = true};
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
    cloth("red_cloth", [](glm::vec2 uv) { return paintCloth(uv, 0xC22B31, 0xE9BE62); }),
    cloth("blue_cloth", [](glm::vec2 uv) { return paintCloth(uv, 0x226FA4, 0xEBD9A8); }),
    cloth("gold_cloth", [](glm::vec2 uv) { return paintCloth(uv, 0xEEAB34, 0x93292A); }),
    foliage("frond", 0.62F, paintFrond, 512),
    foliage(
        "leaves", 0.58F, [](glm::vec2 uv) { return paintSprig(uv, 0x437A34, 0x8AB549); }, 256),
    foliage(
        "blossom", 0.8F, [](glm::vec2 uv) { return paintSprig(uv, 0xC42B75, 0xF266A8); }, 256),
    stainedGlass("rose_window", paintRoseWindow),
    stainedGlass("fanlight",
                 [](glm::vec2 uv) {
                     return paintRoseWindow({uv.x, 0.5F + 0.5F * uv.y});
                 }),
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
    entry += recipe.glass ? "d 0.05\n" : "";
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
