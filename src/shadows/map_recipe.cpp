#include "shadows/map_recipe.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <glad/gl.h>

#include "bindings.h"

namespace penumbra {
namespace {

constexpr int largestPortableTexture = 16384;

// A shared atlas keeps this much of --map-size, for the views that need more than most.
constexpr float leastSharedScale = 0.625F;
// It must also hold two of the smallest tiles, one over the other.
constexpr int leastSharedSide = 2 * SMALLEST_TILE;

struct Storage {
    GLenum format;
    int bits;  // of precision, at the far end
};

Storage storageOf(MapFormat format) {
    constexpr std::array<Storage, 6> table{{{GL_DEPTH_COMPONENT16, 16},
                                            {GL_DEPTH_COMPONENT24, 22},
                                            {GL_DEPTH_COMPONENT32F, 22},
                                            {GL_R32F, 22},
                                            {GL_R16F, 10},
                                            {GL_RGBA8, 22}}};
    return table.at(static_cast<std::size_t>(format));
}

}  // namespace

int MapRecipe::cascades() const {
    return std::array{settings.cascades, 1, CUBE_FACES, CUBE_FACES - 1}.at(
        static_cast<std::size_t>(view.light.kind));
}

int MapRecipe::layers() const {
    return needs.layered ? MAP_LAYERS : 1;
}

int MapRecipe::tileSize() const {
    const auto scaled = [&](float scale) {
        return static_cast<int>(scale * static_cast<float>(settings.size));
    };
    const int size = scaled(needs.sizeScale);
    if (needs.sharesAtlas) {
        return std::max({size, scaled(leastSharedScale), leastSharedSide});
    }
    return isCube() ? std::min(size, largestPortableTexture / 4) : size;
}

glm::ivec2 MapRecipe::tileCounts() const {
    if (isCube()) {
        return {3, 2};
    }
    return cascades() < 4 && cascades() * tileSize() <= largestPortableTexture ? glm::ivec2(cascades(), 1)
                                                                               : glm::ivec2(2, 2);
}

unsigned MapRecipe::textureFormat() const {
    return storageOf(format()).format;
}

float MapRecipe::depthStep() const {
    return std::ldexp(1.0F, -storageOf(format()).bits);
}

gl::Defines MapRecipe::defines() const {
    return {{"SPOT_LIGHT", gl::flag(view.light.kind == LightKind::Spot)},
            {"SPHERE_LIGHT", gl::flag(view.light.kind == LightKind::Point)},
            {"RECT_LIGHT", gl::flag(view.light.kind == LightKind::Rect)},
            {"LAMP", gl::flag(view.light.kind != LightKind::Sun)},
            {"CUBE_MAP", gl::flag(isCube())},
            {"DEPTH_MAP", gl::flag(format() <= MapFormat::Depth32)},
            {"PACKED_MAP", gl::flag(format() == MapFormat::Packed)},
            {"LAYERED_MAP", gl::flag(needs.layered)},
            {"SHARED_ATLAS", gl::flag(needs.sharesAtlas)},
            {"FAR_TAP_MIPS", gl::flag(needs.withMip)}};
}

}  // namespace penumbra
