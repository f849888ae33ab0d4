#include "scene/gltf_materials.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>

#include "base/files.h"
#include "base/text.h"
#include "scene/scene_limits.h"

namespace penumbra::gltf {
namespace {

glm::dvec4 numbersOr(const tinygltf::Value& array, double fallback) {
    glm::dvec4 numbers(fallback);
    for (int i = 0; i < 4 && static_cast<std::size_t>(i) < array.ArrayLen(); ++i) {
        numbers[i] = numberOr(array.Get(i), fallback);
    }
    return numbers;
}

struct TextureUse {
    int index = -1;
    int uvSet = 0;
    tinygltf::Value transform;

    int finalUvSet() const { return indexOr(member(transform, "texCoord"), uvSet); }
};

template <typename TextureInfo>
TextureUse textureUse(const TextureInfo& info) {
    return {info.index, info.texCoord, extension(info.extensions, "KHR_texture_transform")};
}

TextureUse textureUse(const tinygltf::Value& info) {
    return {indexOr(member(info, "index"), -1), indexOr(member(info, "texCoord"), 0),
            member(member(info, "extensions"), "KHR_texture_transform")};
}

glm::dvec4 factorOr(const std::vector<double>& given, double fallback) {
    glm::dvec4 factor(fallback);
    for (int i = 0; i < 4 && i < std::ssize(given); ++i) {
        factor[i] = given[i];
    }
    return factor;
}

struct BaseColor {
    glm::dvec4 factor{1};
    TextureUse texture;
};

// Older files keep it in the specular-glossiness extension.
BaseColor baseColorOf(const tinygltf::Material& material) {
    const tinygltf::Value older = extension(material.extensions, "KHR_materials_pbrSpecularGlossiness");
    const tinygltf::TextureInfo& info = material.pbrMetallicRoughness.baseColorTexture;
    if (older.IsObject() && info.index < 0) {
        return {numbersOr(member(older, "diffuseFactor"), 1), textureUse(member(older, "diffuseTexture"))};
    }
    return {factorOr(material.pbrMetallicRoughness.baseColorFactor, 1), textureUse(info)};
}

glm::vec3 emissionOf(const tinygltf::Material& material) {
    const double strength = numberOr(
        member(extension(material.extensions, "KHR_materials_emissive_strength"), "emissiveStrength"), 1);
    return glm::clamp(factorOr(material.emissiveFactor, 0), 0.0, 1.0) *
           std::clamp(strength, 0.0, limits::emission);
}

float fractionOf(double factor) {
    return static_cast<float>(std::clamp(factor, 0.0, 1.0));
}

void readFinish(const tinygltf::Material& source, Material& material) {
    constexpr float usualRoughness = 0.6F;
    material.unlit = source.extensions.contains("KHR_materials_unlit");
    material.specular = fractionOf(
        numberOr(member(extension(source.extensions, "KHR_materials_specular"), "specularFactor"), 1));
    const tinygltf::Value older = extension(source.extensions, "KHR_materials_pbrSpecularGlossiness");
    if (!source.extensions.contains("KHR_materials_pbrSpecularGlossiness")) {
        material.roughness = fractionOf(source.pbrMetallicRoughness.roughnessFactor);
        material.metalness = fractionOf(source.pbrMetallicRoughness.metallicFactor);
    } else if (member(older, "specularGlossinessTexture").IsObject()) {
        material.roughness = usualRoughness;  // its factor means nothing without that texture
    } else {
        material.roughness = 1 - fractionOf(numberOr(member(older, "glossinessFactor"), 1));
    }
}

tinygltf::Value translucencyOf(const tinygltf::Material& source, const char* key) {
    return member(extension(source.extensions, "KHR_materials_diffuse_transmission"), key);
}

void readTranslucency(const tinygltf::Material& source, Material& material) {
    material.translucency =
        material.unlit ? 0 : fractionOf(numberOr(translucencyOf(source, "diffuseTransmissionFactor"), 0));
    material.translucentColor =
        glm::clamp(numbersOr(translucencyOf(source, "diffuseTransmissionColorFactor"), 1), 0.0, 1.0);
}

glm::dmat3x2 uvTransform(const tinygltf::Value& transform) {
    const glm::dvec2 offset(numbersOr(member(transform, "offset"), 0));
    const glm::dvec2 scale(numbersOr(member(transform, "scale"), 1));
    const double angle = numberOr(member(transform, "rotation"), 0);
    const glm::dvec3 u = scale.x * glm::dvec3(std::cos(angle), -std::sin(angle), 0);
    const glm::dvec3 v = scale.y * glm::dvec3(std::sin(angle), std::cos(angle), 0);
    const glm::dmat3x2 flipV(glm::dvec2(1, 0), glm::dvec2(0, -1), glm::dvec2(0, 1));
    return flipV * glm::dmat3(u, v, glm::dvec3(offset, 1));
}

Wrap wrapMode(int mode) {
    if (mode == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE) {
        return Wrap::Clamp;
    }
    return mode == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? Wrap::Mirror : Wrap::Repeat;
}

}  // namespace

Materials::Materials(const tinygltf::Model& model, std::filesystem::path folder, SceneFile& scene)
    : model_(model), folder_(std::move(folder)), scene_(scene) {}

const MaterialUse& Materials::use(int index) {
    if (!uses_.contains(index)) {
        tinygltf::Material plain;
        plain.doubleSided = true;
        plain.pbrMetallicRoughness.metallicFactor = 0;
        const glm::vec3 grey = Material().baseColor;
        plain.pbrMetallicRoughness.baseColorFactor = {grey.r, grey.g, grey.b, 1};
        uses_[index] = add(index < 0 ? plain : element(model_.materials, index, "material"));
    }
    return uses_[index];
}

MaterialUse Materials::add(const tinygltf::Material& source) {
    const BaseColor color = baseColorOf(source);
    Material material{.name = source.name,
                      .baseColor = glm::clamp(glm::dvec3(color.factor), 0.0, 1.0),
                      .hidesBack = !source.doubleSided,
                      .emission = emissionOf(source)};
    readFinish(source, material);
    readTranslucency(source, material);
    const TextureUse glow =
        material.emission == glm::vec3(0) ? TextureUse() : textureUse(source.emissiveTexture);
    MaterialTextures textures{textureRecipe(color.texture.index), textureRecipe(glow.index)};
    double cutoff = 0;
    if (source.alphaMode == "MASK") {
        cutoff = source.alphaCutoff / std::max(color.factor.a, 1e-9);
        material.paneAlpha = PaneAlpha::Cuts;
    } else if (source.alphaMode == "BLEND") {
        cutoff = color.factor.a > 0 ? 0.5 : 2;
        material.opacity = material.coverage = fractionOf(color.factor.a);
        material.glassInHoles = true;
    }

    // Metal lets no light through, whatever its transmission.
    const tinygltf::Value& transmission = extension(source.extensions, "KHR_materials_transmission");
    const double transmitted = std::clamp(numberOr(member(transmission, "transmissionFactor"), 0), 0.0, 1.0);
    const double metallic = material.metalness;
    const TextureUse metalParts = textureUse(source.pbrMetallicRoughness.metallicRoughnessTexture);
    const double clearest = transmitted * (metalParts.index >= 0 ? 1 : 1 - metallic);
    const auto leastOpacity = static_cast<float>(1 - clearest);
    material.transmission = static_cast<float>(clearest);
    TextureUse clearParts = textureUse(member(transmission, "transmissionTexture"));
    const bool mayBeGlass = leastOpacity < Material::maxGlassOpacity;
    if (mayBeGlass && clearParts.index >= 0) {
        useAsMask(clearParts.index, MaskKind::Transmission, textures.color);
    } else if (mayBeGlass && metalParts.index >= 0 && metallic > Material::maxGlassOpacity && cutoff == 0) {
        clearParts = metalParts;
        useAsMask(clearParts.index, MaskKind::Metal, textures.color);
        // With an alpha of 0, the glass would be taken for the gaps between leaves.
        const float leastAlpha = std::max(leastOpacity, 0.1F);
        textures.color.leastAlpha = static_cast<std::uint8_t>(std::lround(255 * leastAlpha));
        material.transmission /= 1 - leastAlpha;
    } else {
        material.opacity *= leastOpacity;
    }
    if (!textures.color.mask.empty()) {
        material.glassInHoles = true;
        material.paneAlpha = PaneAlpha::LacksTransmission;
        cutoff = std::max(cutoff, 0.5);
    }
    material.alphaCutoff = static_cast<float>(std::clamp(cutoff, 0.0, 1.0));
    scene_.draft.materials.push_back(material);
    scene_.texturesOfMaterial.push_back(textures);

    // A vertex has one pair of texture coordinates: those of the first of these that there is.
    const std::array candidates{color.texture,
                                glow,
                                clearParts,
                                textureUse(source.normalTexture),
                                metalParts,
                                textureUse(source.occlusionTexture),
                                textureUse(translucencyOf(source, "diffuseTransmissionColorTexture")),
                                textureUse(translucencyOf(source, "diffuseTransmissionTexture"))};
    const TextureUse& mapped = *std::find_if(candidates.begin(), candidates.end() - 1,
                                             [](const TextureUse& each) { return each.index >= 0; });
    MaterialUse use{.index = static_cast<std::uint32_t>(scene_.draft.materials.size() - 1),
                    .visible = cutoff <= 1,
                    .usesAlpha = source.alphaMode != "OPAQUE",
                    .uvSet = mapped.finalUvSet(),
                    .uvTransform = uvTransform(mapped.transform)};
    if (!material.unlit) {
        addMaps(source, use);
    }
    return use;
}

void Materials::addMaps(const tinygltf::Material& source, MaterialUse& use) {
    constexpr double strongestNormals = 100;
    Material& material = scene_.draft.materials[use.index];
    const glm::dmat3 fileFromVertex = glm::inverse(glm::dmat3(use.uvTransform));
    const auto addMap = [&](MapKind kind, const TextureUse& texture, double strength) {
        const bool exists = texture.index >= 0 && texture.index < std::ssize(model_.textures);
        if (!exists || texture.finalUvSet() != use.uvSet ||
            !std::isfinite(glm::determinant(fileFromVertex))) {
            return false;
        }
        material.map(kind) = {.strength = static_cast<float>(strength),
                              .uvTransform = uvTransform(texture.transform) * fileFromVertex};
        scene_.texturesOfMaterial[use.index].setMap(kind, textureRecipe(texture.index));
        return true;
    };
    use.hasNormalMap = addMap(MapKind::Normal, textureUse(source.normalTexture),
                              std::clamp(source.normalTexture.scale, -strongestNormals, strongestNormals));
    addMap(MapKind::Occlusion, textureUse(source.occlusionTexture),
           fractionOf(source.occlusionTexture.strength));
    const TextureUse both = textureUse(source.pbrMetallicRoughness.metallicRoughnessTexture);
    addMap(MapKind::Roughness, both, 1);
    if (!addMap(MapKind::Metalness, both, 1) && both.index >= 0) {
        material.metalness = 0;  // or all of it would be metal
    }
    if (material.translucency > 0) {
        addMap(MapKind::Translucency, textureUse(translucencyOf(source, "diffuseTransmissionTexture")), 1);
        addMap(MapKind::TranslucentColor,
               textureUse(translucencyOf(source, "diffuseTransmissionColorTexture")), 1);
    }
}

TextureRecipe Materials::textureRecipe(int index) {
    if (index < 0) {
        return {};
    }
    const tinygltf::Texture& texture = element(model_.textures, index, "texture");
    TextureRecipe recipe;
    const auto offer = [&](int image) {
        if (image >= 0 && !images_.contains(image)) {
            images_[image] = imageSource(image);
        }
        if (image >= 0) {
            recipe.color.push_back(images_[image]);
        }
    };
    for (const std::string_view name : imageExtensions) {
        offer(indexOr(member(extension(texture.extensions, name), "source"), -1));
    }
    offer(texture.source);
    if (recipe.color.empty()) {
        recipe.color.push_back({.name = fmt::format("texture {}, which names no image", index),
                                .embedded = std::make_shared<std::string>()});
    }
    if (texture.sampler >= 0) {
        const tinygltf::Sampler& sampler = element(model_.samplers, texture.sampler, "sampler");
        recipe.wrap = {wrapMode(sampler.wrapS), wrapMode(sampler.wrapT)};
        recipe.nearest = sampler.magFilter == TINYGLTF_TEXTURE_FILTER_NEAREST;
    }
    return recipe;
}

void Materials::useAsMask(int index, MaskKind kind, TextureRecipe& recipe) {
    TextureRecipe mask = textureRecipe(index);
    if (recipe.color.empty()) {
        recipe.wrap = mask.wrap;
        recipe.nearest = mask.nearest;
    }
    recipe.mask = std::move(mask.color);
    recipe.maskKind = kind;
}

ImageSource Materials::imageSource(int index) {
    const tinygltf::Image& image = element(model_.images, index, "image");
    if (image.bufferView < 0 && !image.uri.empty()) {
        return {.name = image.uri, .file = pathFromUtf8(image.uri)};
    }
    const std::string_view bytes =
        image.bufferView >= 0
            ? viewBytes(model_, image.bufferView)
            : std::string_view(reinterpret_cast<const char*>(image.image.data()), image.image.size());
    const auto [entry, isNew] = embedded_.try_emplace(bytes);
    if (isNew) {
        entry->second = {.name = std::string(trimmed(fmt::format("image {} {}", index, excerpt(image.name)))),
                         .file = image.name.empty() ? "" : folder_ / pathFromUtf8(image.name).filename(),
                         .embedded = std::make_shared<std::string>(bytes)};
    }
    return entry->second;
}

}  // namespace penumbra::gltf
