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

// An image that has not been decoded yet. With no name, there is no image.
struct ImageSource {
    std::string name;  // as messages give it; different images have different names
    std::filesystem::path file;
    std::shared_ptr<const std::string> embedded;  // read instead of the file, if present
    bool readable = true;                         // if not, the reader has said why
};

struct TextureRecipe {
    ImageSource color;
    ImageSource mask;                 // replaces the colour image's alpha
    bool maskIsTransmission = false;  // its red channel is then 1 where the surface is clear
    std::array<Wrap, 2> wrap{Wrap::Repeat, Wrap::Repeat};
    bool alphaMayBeUnused = false;  // OBJ does not say whether an image's fourth channel means anything
};

struct MaterialTextures {
    TextureRecipe color;
    TextureRecipe emission;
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
void loadTextures(const std::vector<MaterialTextures>& texturesOfMaterial, Scene& scene,
                  const StageProgress& progress);

}  // namespace penumbra
