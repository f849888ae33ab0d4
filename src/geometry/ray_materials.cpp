#include "geometry/ray_materials.h"

#include <algorithm>
#include <map>

#include "scene/panes.h"

namespace penumbra {
namespace {

PenumbraWrap wrapOf(Wrap wrap) {
    return wrap == Wrap::Repeat  ? PenumbraWrap::Repeat
           : wrap == Wrap::Clamp ? PenumbraWrap::Clamp
                                 : PenumbraWrap::Mirror;
}

PenumbraTexels packAlpha(const SceneTexture& texture) {
    return penumbraPackImage({.width = static_cast<std::uint32_t>(texture.image.size.x),
                              .height = static_cast<std::uint32_t>(texture.image.size.y),
                              .alphas = &texture.image.pixels.front().a,
                              .stride = sizeof(Rgba8),
                              .wrapU = wrapOf(texture.wrap[0]),
                              .wrapV = wrapOf(texture.wrap[1]),
                              .nearest = texture.nearest});
}

std::uint32_t packedTint(glm::vec3 tint) {
    return penumbraTint(tint.r, tint.g, tint.b);
}

// Of the texels from `first` up to `end`.
glm::vec4 meanPaint(const ColorImage& image, glm::ivec2 first, glm::ivec2 end) {
    glm::dvec4 sum(0);
    for (int y = first.y; y < end.y; ++y) {
        for (int x = first.x; x < end.x; ++x) {
            sum += linearOfTexel(image.at(x, y));
        }
    }
    return sum / (1.0 * (end.x - first.x) * (end.y - first.y));
}

// Each material has an image of its own, so a large texture is scaled down.
PenumbraTexels packTints(const Material& material, const SceneTexture& texture) {
    constexpr int longestSide = 1024;
    constexpr std::uint32_t withoutGlass = 0xFFFFFFU;
    const ColorImage& image = texture.image;
    const glm::ivec2 size = glm::min(image.size, longestSide);
    std::vector<std::uint32_t> tints;
    for (glm::ivec2 texel(0); texel.y < size.y; ++texel.y) {
        for (texel.x = 0; texel.x < size.x; ++texel.x) {
            const glm::vec4 paint =
                meanPaint(image, texel * image.size / size, (texel + 1) * image.size / size);
            tints.push_back(packedTint(paneTint(material, paint)) &
                            (isPaneAt(material, paint) ? ~0U : withoutGlass));
        }
    }
    return penumbraPackTints({.width = static_cast<std::uint32_t>(size.x),
                              .height = static_cast<std::uint32_t>(size.y),
                              .tints = tints.data(),
                              .wrapU = wrapOf(texture.wrap[0]),
                              .wrapV = wrapOf(texture.wrap[1]),
                              .nearest = texture.nearest});
}

}  // namespace

RayMaterials::RayMaterials(const Scene& scene, TreeOf contents,
                           const std::function<std::uint32_t(PenumbraTexels)>& addImage)
    : scene_(scene),
      contents_(contents),
      images_(scene.materials.size()),
      meanPaints_(scene.materials.size(), glm::vec4(1)) {
    std::map<int, std::uint32_t> alphasOfTexture;
    for (std::uint32_t index = 0; index < scene.materials.size(); ++index) {
        const Material& material = scene.materials[index];
        if (!isInTree(index) || material.texture < 0) {
            continue;
        }
        const SceneTexture& texture = scene.textures[material.texture];
        if (contents == TreeOf::Glass && material.hasVertexAlpha) {
            // Such a tint is not the product of one from the texture and one from the vertices.
            meanPaints_[index] = meanPaint(texture.image, {0, 0}, texture.image.size);
        } else if (contents == TreeOf::Glass) {
            images_[index] = addImage(packTints(material, texture));
        } else if (material.isCutOut()) {
            std::uint32_t& address = alphasOfTexture[material.texture];
            images_[index] = address = address != 0 ? address : addImage(packAlpha(texture));
        }
    }
}

bool RayMaterials::isInTree(std::uint32_t material) const {
    return contents_ == TreeOf::Glass ? scene_.materials[material].hasGlass()
                                      : !scene_.materials[material].isGlass();
}

void RayMaterials::describeCorner(std::uint32_t material, const Vertex& vertex, std::uint32_t corner,
                                  PenumbraTriangle& triangle) const {
    const Material& described = scene_.materials[material];
    const std::uint8_t alpha = described.hasVertexAlpha ? vertex.color.a : 255;
    triangle.image = images_[material];
    triangle.uvs[corner][0] = vertex.uv.x;
    triangle.uvs[corner][1] = vertex.uv.y;
    if (contents_ == TreeOf::Casters) {
        triangle.alphaCutoff = described.isCutOut() ? described.alphaCutoff : 0;
        triangle.alphas[corner] = alpha;
        return;
    }
    const glm::vec4 paint = glm::vec4(glm::vec3(vertex.color), alpha) / 255.0F;
    triangle.tints[corner] = packedTint(
        triangle.image != 0 ? glm::vec3(paint) : paneTint(described, paint * meanPaints_[material]));
}

}  // namespace penumbra
