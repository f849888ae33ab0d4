#include "shadows/map/map_recipe.h"

#include <algorithm>
#include <array>

#include "bindings.h"
#include "settings/setting_text.h"

namespace penumbra {
namespace {

constexpr int largestPortableTexture = 16384;

struct Storage {
    GLenum format;
    int bits;  // of precision, at the far end
};

Storage storageOf(const MapRecipe& recipe) {
    constexpr std::array<Storage, 6> table{{{GL_DEPTH_COMPONENT16, 16},
                                            {GL_DEPTH_COMPONENT24, 22},
                                            {GL_DEPTH_COMPONENT32F, 22},
                                            {GL_R32F, 22},
                                            {GL_R16F, 10},
                                            {GL_RGBA8, 22}}};
    // Sixteen bits serve a layered map only where its range is fitted, or at least linear.
    const bool needsMoreBits = recipe.needs.layered && recipe.settings.isPlain() && recipe.isLamp();
    return table.at(static_cast<std::size_t>(needsMoreBits ? MapFormat::Depth32 : recipe.needs.format));
}

}  // namespace

bool MapRecipe::choosesCascades() const {
    return needs.mayShareAtlas && settings.shareAtlas && !settings.isPlain();
}

bool MapRecipe::sharesAtlas() const {
    return choosesCascades() && !isLamp() && cascades() > 1;
}

int MapRecipe::cascades() const {
    if (isLamp() && choosesCascades()) {
        return isCube() ? MAX_LAMP_CASCADES : MAX_CASCADES;
    }
    const auto splits = static_cast<int>(parseDistances(settings.splits).size());
    return std::array{splits > 0 ? splits : settings.cascades, 1, CUBE_FACES, CUBE_FACES - 1}.at(
        static_cast<std::size_t>(view.light.kind));
}

int MapRecipe::layers() const {
    return needs.layered ? MAP_LAYERS : 1;
}

int MapRecipe::tileSize() const {
    return isCube() ? std::min(settings.size, largestPortableTexture / 4) : settings.size;
}

glm::ivec2 MapRecipe::tileCounts() const {
    if (isCube()) {
        return {(cascades() + 1) / 2, 2};
    }
    return cascades() < 4 && cascades() * tileSize() <= largestPortableTexture ? glm::ivec2(cascades(), 1)
                                                                               : glm::ivec2(2, 2);
}

GLenum MapRecipe::textureFormat() const {
    return storageOf(*this).format;
}

int MapRecipe::depthBits() const {
    return storageOf(*this).bits;
}

gl::Defines MapRecipe::defines() const {
    gl::Defines defines = lightAndMapDefines(view.light.kind, needs);
    defines.insert({{"SHARED_ATLAS", gl::flag(sharesAtlas())},
                    {"HLSL", "0"},
                    {"DEPTH_ZERO_TO_ONE", "1"},
                    {"PN_MAP_IS_PACKED", "1"}});
    return defines;
}

PenumbraInputs MapFrame::inputs() const {
    PenumbraInputs inputs = describeView(recipe.view, cameraJitter, geometry.bounds(), recipe.sunRight);
    inputs.cascadeCount = recipe.cascades();
    inputs.cascadeSize = recipe.tileSize();
    inputs.cascadeBlend = static_cast<float>(recipe.settings.blend);
    inputs.atlasColumns = recipe.tileCounts().x;
    inputs.depthBits = recipe.depthBits();
    inputs.history = history;
    return inputs;
}

}  // namespace penumbra
