#pragma once

#include <filesystem>
#include <map>

#include <glm/mat3x2.hpp>

#include "scene/gltf_model.h"
#include "scene/scene_file.h"

namespace penumbra::gltf {

// What a primitive needs to know of its material.
struct MaterialUse {
    std::uint32_t index = 0;  // in the draft
    bool visible = true;
    bool usesAlpha = false;
    bool hasNormalMap = false;
    int uvSet = 0;
    glm::dmat3x2 uvTransform{1};  // from the file's texture coordinates to ours, whose v points up
};

// Adds each material to the scene when it is first used.
class Materials {
public:
    Materials(const tinygltf::Model& model, std::filesystem::path folder, SceneFile& scene);

    // -1 is the default material.
    const MaterialUse& use(int index);
    void noteVertexAlpha(const MaterialUse& use) { scene_.draft.materials[use.index].hasVertexAlpha = true; }

private:
    MaterialUse add(const tinygltf::Material& source);
    void addMaps(const tinygltf::Material& source, MaterialUse& use);
    TextureRecipe textureRecipe(int index);
    void useAsMask(int index, MaskKind kind, TextureRecipe& recipe);
    ImageSource imageSource(int index);

    const tinygltf::Model& model_;
    std::filesystem::path folder_;
    SceneFile& scene_;
    std::map<int, MaterialUse> uses_;
    std::map<int, ImageSource> images_;
    std::map<std::string_view, ImageSource> embedded_;  // by their bytes, which many images may share
};

}  // namespace penumbra::gltf
