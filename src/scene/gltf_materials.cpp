#include "scene/gltf_materials.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/format.h>
#include <glm/mat3x3.hpp>

#include "base/files.h"
#include "base/text.h"

namespace penumbra::gltf {
namespace {

double numberOr(const tinygltf::Value& value, double fallback) {
    return value.IsNumber() ? value.GetNumberAsDouble() : fallback;
}

int indexOr(const tinygltf::Value& value, int fallback) {
    return value.IsInt() ? value.GetNumberAsInt() : fallback;
}

glm::dvec4 numbersOr(const tinygltf::Value& array, double fallback) {
    glm::dvec4 numbers(fallback);
    for (int i = 0; i < 4 && static_cast<std::size_t>(i) < array.ArrayLen(); ++i) {
        numbers[i] = numberOr(array.Get(i), fallback);
    }
    return numbers;
}

struct BaseColor {
    glm::dvec4 factor{1};
    int texture = -1;
    int uvSet = 0;
    tinygltf::Value transform;
};

// Older files keep it in the specular-glossiness extension.
BaseColor baseColorOf(const tinygltf::Material& material) {
    const tinygltf::Value older = extension(material.extensions, "KHR_materials_pbrSpecularGlossiness");
    const tinygltf::TextureInfo& info = material.pbrMetallicRoughness.baseColorTexture;
    if (older.IsObject() && info.index < 0) {
        const tinygltf::Value texture = member(older, "diffuseTexture");
        return {numbersOr(member(older, "diffuseFactor"), 1), indexOr(member(texture, "index"), -1),
                indexOr(member(texture, "texCoord"), 0),
                member(member(texture, "extensions"), "KHR_texture_transform")};
    }
    BaseColor color{.texture = info.index,
                    .uvSet = info.texCoord,
                    .transform = extension(info.extensions, "KHR_texture_transform")};
    const std::vector<double>& factor = material.pbrMetallicRoughness.baseColorFactor;
    for (int i = 0; i < 4 && i < std::ssize(factor); ++i) {
        color.factor[i] = factor[i];
    }
    return color;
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

std::string percentDecoded(std::string_view uri) {
    std::string text;
    for (std::size_t i = 0; i < uri.size(); ++i) {
        std::uint8_t byte = 0;
        const bool escape = uri[i] == '%' && i + 2 < uri.size() &&
                            std::from_chars(&uri[i + 1], &uri[i + 2] + 1, byte, 16).ptr == &uri[i + 2] + 1;
        text += escape ? static_cast<char>(byte) : uri[i];
        i += escape ? 2 : 0;
    }
    return text;
}

}  // namespace

Materials::Materials(const tinygltf::Model& model, std::filesystem::path folder, SceneFile& scene)
    : model_(model), folder_(std::move(folder)), scene_(scene) {}

const MaterialUse& Materials::use(int index) {
    if (!uses_.contains(index)) {
        tinygltf::Material plain;
        plain.doubleSided = true;
        const glm::vec3 grey = Material().baseColor;
        plain.pbrMetallicRoughness.baseColorFactor = {grey.r, grey.g, grey.b, 1};
        uses_[index] = add(index < 0 ? plain : element(model_.materials, index, "material"));
    }
    return uses_[index];
}

MaterialUse Materials::add(const tinygltf::Material& source) {
    const BaseColor color = baseColorOf(source);
    // Nothing is drawn translucent: a blended surface is cut out where its texture is under half opaque.
    double cutoff = 0;
    if (source.alphaMode == "MASK") {
        cutoff = source.alphaCutoff / std::max(color.factor.a, 1e-9);
    } else if (source.alphaMode == "BLEND") {
        cutoff = color.factor.a > 0 ? 0.5 : 2;
    }
    scene_.draft.materials.push_back({.name = source.name,
                                      .baseColor = glm::clamp(glm::dvec3(color.factor), 0.0, 1.0),
                                      .alphaCutoff = static_cast<float>(std::clamp(cutoff, 0.0, 1.0)),
                                      .hidesBack = !source.doubleSided});
    scene_.textureOfMaterial.push_back(color.texture < 0 ? TextureRecipe() : textureRecipe(color.texture));
    return {.index = static_cast<std::uint32_t>(scene_.draft.materials.size() - 1),
            .visible = cutoff <= 1,
            .uvSet = indexOr(member(color.transform, "texCoord"), color.uvSet),
            .uvTransform = uvTransform(color.transform)};
}

TextureRecipe Materials::textureRecipe(int index) {
    const tinygltf::Texture& texture = element(model_.textures, index, "texture");
    if (texture.source < 0) {
        scene_.draft.warnings.push_back(
            fmt::format("texture {} is left out: it has no PNG or JPEG image", index));
        return {};
    }
    if (!images_.contains(texture.source)) {
        images_[texture.source] = imageSource(texture.source);
    }
    TextureRecipe recipe{.color = images_[texture.source]};
    if (texture.sampler >= 0) {
        const tinygltf::Sampler& sampler = element(model_.samplers, texture.sampler, "sampler");
        recipe.wrap = {wrapMode(sampler.wrapS), wrapMode(sampler.wrapT)};
    }
    return recipe;
}

ImageSource Materials::imageSource(int index) {
    const tinygltf::Image& image = element(model_.images, index, "image");
    if (image.bufferView < 0 && !image.uri.empty()) {
        const std::filesystem::path file = finder_.find(folder_, percentDecoded(image.uri));
        return {.name = utf8FromPath(file), .file = file};
    }
    return {.name = std::string(trimmed(fmt::format("image {} {}", index, excerpt(image.name)))),
            .embedded = image.bufferView >= 0
                            ? std::make_shared<std::string>(viewBytes(model_, image.bufferView))
                            : std::make_shared<std::string>(image.image.begin(), image.image.end())};
}

}  // namespace penumbra::gltf
