#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "scene/scene_draft.h"

namespace penumbra {

// Told how much of one stage of loading is done, from 0 to 1.
using StageProgress = std::function<void(float fraction)>;

// An image that has not been decoded yet.
struct ImageSource {
    std::string name;  // as messages give it; different images have different names
    // For an embedded image, where a file of its name would be; empty if it has no name.
    std::filesystem::path file;
    std::shared_ptr<const std::string> embedded;  // read instead of the file, if present
};

// One picture in as many forms as the file offers, the best first. With none, there is no picture.
using ImageChoices = std::vector<ImageSource>;

// How a mask tells where a surface is solid.
enum class MaskKind : std::uint8_t {
    Coverage,      // by its alpha if it uses one, and else by its brightness
    Transmission,  // by the lack of red
    Metal,         // by its blue
};

struct TextureRecipe {
    ImageChoices color;
    ImageChoices mask;  // replaces the colour image's alpha
    MaskKind maskKind = MaskKind::Coverage;
    std::uint8_t leastAlpha = 0;  // that the mask gives
    std::array<Wrap, 2> wrap{Wrap::Repeat, Wrap::Repeat};
    bool nearest = false;
    bool alphaMayBeUnused = false;  // OBJ does not say whether an image's fourth channel means anything
    bool linear = false;
    bool mayBeHeights = false;  // an MTL's bump map holds either those or normals
};

struct MaterialTextures {
    TextureRecipe color;
    TextureRecipe emission;
    std::array<TextureRecipe, mapKindCount> maps{};

    void setMap(MapKind kind, TextureRecipe recipe) {
        recipe.linear = kind != MapKind::TranslucentColor;
        maps.at(static_cast<std::size_t>(kind)) = std::move(recipe);
    }
};

// What the reader of a format gives: the draft, and the textures that each of its materials asks for.
struct SceneFile {
    SceneDraft draft;
    std::vector<MaterialTextures> texturesOfMaterial;
};

// These throw Error with the cause; the caller adds the file's name.
SceneFile readObj(const std::filesystem::path& file, std::string bytes, const StageProgress& progress);
SceneFile readGltf(const std::filesystem::path& file, std::string bytes, const StageProgress& progress);

// Decodes the textures in parallel and points the materials at them. Each image that fails is one warning.
void loadTextures(SceneFile& file, const Bc7Decoder& decodeBc7, const StageProgress& progress);

}  // namespace penumbra
