#include "geometry/materials.h"

#include <algorithm>
#include <array>
#include <limits>

#include <glm/mat2x4.hpp>
#include <glm/matrix.hpp>

#include "bindings.h"
#include "geometry/cut_outs.h"
#include "gl/context.h"

namespace penumbra {
namespace {

GLint wrapMode(Wrap wrap) {
    return std::array{GL_REPEAT, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT}.at(static_cast<std::size_t>(wrap));
}

// The block of geometry/material.glsl, padded to the widest alignment that a driver may ask for.
struct MaterialBlock {
    glm::vec3 color;
    float alphaCutoff;
    glm::vec3 emission;
    float opacity;
    float featureWidth;
    float roughness;
    float metalness;
    float specular;
    glm::vec3 translucentColor{1};
    float translucency = 0;
    glm::vec3 paneFilter{1};
    float paneAlpha = 0;
    float coverage = 1;
    float transmission = 0;
    float frosted = 0;
    float unlit = 0;
    std::array<glm::mat2x4, mapKindCount> mapRows{};
    std::array<float, 56> padding{};
};
static_assert(sizeof(MaterialBlock) == 512);

MaterialBlock blockOf(const Material& material, const Scene& scene) {
    const float featureWidth =
        material.isCutOut() && material.texture >= 0
            ? featureWidthOf(scene.textures.at(material.texture).image, material.alphaCutoff)
            : std::numeric_limits<float>::max();
    MaterialBlock block{.color = material.baseColor,
                        .alphaCutoff = material.alphaCutoff,
                        .emission = material.emission,
                        .opacity = material.opacity,
                        .featureWidth = featureWidth,
                        .roughness = material.roughness,
                        .metalness = material.metalness,
                        .specular = material.specular,
                        .translucentColor = material.translucentColor,
                        .translucency = material.translucency,
                        .paneFilter = material.filter,
                        .paneAlpha = static_cast<float>(material.paneAlpha),
                        .coverage = material.coverage,
                        .transmission = material.transmission,
                        .frosted = material.isFrosted() ? 1.0F : 0.0F,
                        .unlit = material.unlit ? 1.0F : 0.0F};
    for (int kind = 0; kind < std::ssize(material.maps); ++kind) {
        if (const MaterialMap& map = material.maps[kind]; map.texture >= 0) {
            block.mapRows[kind] = glm::mat2x4(glm::transpose(map.uvTransform));
            block.mapRows[kind][0].w = map.strength;
        }
    }
    return block;
}

// Smooth enough, somewhere, to mirror the shapes of things.
bool isPolished(const Material& material) {
    return !material.isGlass() && !material.unlit && material.specular + material.metalness > 0 &&
           (material.roughness < ROUGHEST_MIRROR || material.map(MapKind::Roughness).texture >= 0);
}

}  // namespace

GpuMaterials::GpuMaterials(const Scene& scene) : scene_(scene) {
    uploadTextures();
    std::vector<MaterialBlock> blocks;
    for (const Material& material : scene.materials) {
        blocks.push_back(blockOf(material, scene));
        hasEmission_ = hasEmission_ || material.emission != glm::vec3(0) || material.unlit;
        hasMaps_ = hasMaps_ || std::ranges::any_of(material.maps,
                                                   [](const MaterialMap& map) { return map.texture >= 0; });
        hasTranslucency_ = hasTranslucency_ || material.translucency > 0;
        hasPolish_ = hasPolish_ || isPolished(material);
    }
    blocks_ = gl::makeBuffer("materials", blocks);
}

void GpuMaterials::uploadTextures() {
    // Anisotropic filtering is nearly free on a GPU, and many times the frame's cost without one.
    const bool anisotropic =
        GLAD_GL_EXT_texture_filter_anisotropic != 0 && !gl::isSoftwareName(gl::rendererName());
    const auto upload = [&](const SceneTexture& source, float alphaCutoff) {
        const ColorImage& image = source.image;
        const gl::Texture& texture =
            textures_.emplace_back(source.name, image.size, source.linear ? GL_RGBA8 : GL_SRGB8_ALPHA8,
                                   gl::fullMipCount(image.size));
        // A cut-out's mips hold the fraction of it that is solid.
        if (alphaCutoff > 0) {
            texture.upload(withHardAlpha(image, alphaCutoff));
            glGenerateTextureMipmap(texture.name());
            texture.upload(image);
        } else {
            texture.upload(image);
            glGenerateTextureMipmap(texture.name());
        }
        glTextureParameteri(texture.name(), GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
        glTextureParameteri(texture.name(), GL_TEXTURE_MAG_FILTER, source.nearest ? GL_NEAREST : GL_LINEAR);
        glTextureParameteri(texture.name(), GL_TEXTURE_WRAP_S, wrapMode(source.wrap[0]));
        glTextureParameteri(texture.name(), GL_TEXTURE_WRAP_T, wrapMode(source.wrap[1]));
        // Some drivers take anisotropy as a request to blend texels.
        if (anisotropic && !source.nearest) {
            glTextureParameterf(texture.name(), GL_TEXTURE_MAX_ANISOTROPY_EXT, 8);
        }
    };
    std::vector<float> alphaCutoffs(scene_.textures.size());
    for (const Material& material : scene_.materials) {
        if (material.isCutOut() && material.texture >= 0) {
            alphaCutoffs.at(material.texture) = material.alphaCutoff;
        }
    }
    for (std::size_t i = 0; i < scene_.textures.size(); ++i) {
        upload(scene_.textures[i], alphaCutoffs[i]);
    }
    upload({"white", ColorImage({1, 1}, Rgba8(255))}, 0);
}

void GpuMaterials::bindTexture(GLuint unit, int texture) const {
    glBindTextureUnit(unit, (texture >= 0 ? textures_.at(texture) : textures_.back()).name());
    glBindSampler(unit, 0);
}

void GpuMaterials::bind(std::size_t index) const {
    bindTexture(MATERIAL_TEXTURE_UNIT, scene_.materials.at(index).texture);
    glBindBufferRange(GL_UNIFORM_BUFFER, MATERIAL_BINDING, blocks_.name(),
                      static_cast<GLintptr>(index * sizeof(MaterialBlock)), sizeof(MaterialBlock));
}

void GpuMaterials::bindAppearance(std::size_t index) const {
    bind(index);
    const Material& material = scene_.materials[index];
    bindTexture(EMISSION_TEXTURE_UNIT, material.emissionTexture);
    for (GLuint kind = 0; hasMaps_ && kind < mapKindCount; ++kind) {
        bindTexture(MATERIAL_MAPS_UNIT + kind, material.maps[kind].texture);
    }
}

}  // namespace penumbra
