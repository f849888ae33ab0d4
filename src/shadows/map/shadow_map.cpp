#include "shadows/map/shadow_map.h"

#include <utility>

#include "bindings.h"
#include "shadows/map/plain_map.h"

namespace penumbra {
namespace {

// The fitted map keeps a pivot for each cascade behind the constants: see shaders/map/builder.glsl.
constexpr std::array<std::byte, sizeof(glsl::ShadowConstants) + MAX_LAMP_CASCADES * sizeof(glm::vec4)>
    noConstants{};

}  // namespace

ShadowMap::ShadowMap()
    : constants_(gl::makeBuffer("shadow constants", noConstants.size(), noConstants.data(),
                                GL_DYNAMIC_STORAGE_BIT)) {}

void ShadowMap::update(const MapFrame& frame) {
    const MapRecipe& recipe = frame.recipe;
    const std::optional<MapRecipe> last = std::exchange(drawn_, std::nullopt);  // none, if this throws
    glBindBufferBase(GL_UNIFORM_BUFFER, SHADOW_CONSTANTS_BINDING, constants_.name());
    if (!recipe.needs.drawn) {
        const glsl::ShadowConstants constants = shadowConstants(frame.inputs());
        glNamedBufferSubData(constants_.name(), 0, sizeof(constants), &constants);
        triangles_.set(0);
        bytes_ = 0;
        clearedTexels_ = 0;
        return;
    }
    const MapTargets targets = bindTargets(frame);
    const bool redraws = frame.redrawAll || last != recipe;
    bool cleared = redraws;
    if (recipe.settings.isPlain()) {
        updatePlainMap(frame, targets, redraws);
    } else {
        cleared = fitted_.update(frame, targets, last);
        bytes_ += fitted_.keptBytes();
    }
    clearedTexels_ =
        cleared ? std::size_t{1} * texture_->size().x * texture_->size().y * texture_->layers() : 0;
    if (redraws && recipe.needs.secondLevel) {
        drawSecondLevel(frame.passes);
    }
    drawn_ = recipe;
}

MapTargets ShadowMap::bindTargets(const MapFrame& frame) {
    gl::Passes& passes = frame.passes;
    const MapRecipe& recipe = frame.recipe;
    const bool mip = recipe.needs.secondLevel;
    texture_ = &passes.target("shadow map", recipe.atlasSize(), recipe.textureFormat(), mip ? 2 : 1,
                              recipe.layers());
    passes.bind(SHADOW_MAP_UNIT, *texture_, mip ? gl::Filter::NearestMip : gl::Filter::Nearest);
    passes.bind(SHADOW_MAP_COMPARE_UNIT, *texture_, mip ? gl::Filter::CompareMip : gl::Filter::Compare);

    bytes_ = texture_->bytes();
    gl::Attachments output{.depth = texture_};
    if (!texture_->isDepth()) {
        output = {{texture_},
                  &passes.target("shadow map depth test", recipe.atlasSize(), GL_DEPTH_COMPONENT32F)};
        bytes_ += output.depth->bytes();
    }
    return {*texture_, output, constants_, triangles_};
}

glsl::MapLayout ShadowMap::readLayout() const {
    glsl::MapLayout layout{};
    glGetNamedBufferSubData(constants_.name(), sizeof(glsl::Frame), sizeof(layout), &layout);
    return layout;
}

void ShadowMap::drawSecondLevel(gl::Passes& passes) const {
    const gl::Texture& map = *texture_;
    const gl::Enabled depthWrites(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    // Hiding the level being drawn from the sampler avoids a feedback loop.
    glTextureParameteri(map.name(), GL_TEXTURE_MAX_LEVEL, 0);
    passes.run({.name = "map mip",
                .kind = gl::PassKind::Shadow,
                .program = {"map/second_level.frag", {{"WRITES_DEPTH", gl::flag(map.isDepth())}}},
                .inputs = {{"sourceMap", &map}}},
               map.isDepth() ? gl::Attachments{.depth = &map, .level = 1}
                             : gl::Attachments{.colors = {&map}, .level = 1});
    glTextureParameteri(map.name(), GL_TEXTURE_MAX_LEVEL, 1);
}

}  // namespace penumbra
