#include "shadows/shadow_map.h"

#include <utility>

#include "shadows/reserved_boxes.h"

namespace penumbra {
namespace {

constexpr GLbitfield readWhileMapped = GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
constexpr GLuint noTriangles = 0;

bool differOnlyInPose(MapRecipe last, const MapRecipe& next) {
    last.view.moment = next.view.moment;
    return last == next;
}

// Another technique or setting starts afresh, so that it gives the picture that `render` would.
bool canKeepLayout(const MapRecipe& last, const MapRecipe& next) {
    return last.settings == next.settings && last.needs.layered == next.needs.layered &&
           last.needs.sharesAtlas == next.needs.sharesAtlas && last.needs.sizeScale == next.needs.sizeScale &&
           last.view.light.kind == next.view.light.kind;
}

GLuint allTriangles(const MapFrame& frame) {
    GLuint triangles = 0;
    for (const CasterTree::Batch& batch : frame.geometry.casterBatches()) {
        for (const CasterTree::Range& range : batch.whole) {
            triangles += range.indexCount / 3 * frame.recipe.cascades() * frame.recipe.layers();
        }
    }
    return triangles;
}

}  // namespace

ShadowMap::ShadowMap()
    : triangleCount_(gl::makeBuffer("triangles drawn", sizeof(GLuint), &noTriangles,
                                    readWhileMapped | GL_DYNAMIC_STORAGE_BIT)),
      finishedTriangles_(static_cast<const GLuint*>(
          glMapNamedBufferRange(triangleCount_.name(), 0, sizeof(GLuint), readWhileMapped))) {}

void ShadowMap::update(const MapFrame& frame, const gl::Texture* stillDepth, bool force) {
    const MapRecipe& recipe = frame.recipe;
    const std::optional<MapRecipe> last = std::exchange(drawn_, std::nullopt);  // none, if this throws
    MapBuilder builder(frame);
    CasterPass casters(frame, builder, bindTargets(frame, builder));
    clearedTexels_ = 0;
    if (force || last != recipe) {
        const bool keepsStill = !force && stillDepth != nullptr && last && differOnlyInPose(*last, recipe) &&
                                texture_->isDepth() && recipe.settings.culling;
        std::vector<Bounds> moving = movingBoxes(frame.geometry.instances());
        if (keepsStill && areWithin(moving, reserved_)) {
            redrawMoving(frame, builder, casters);
        } else {
            reserved_ =
                keepsStill ? reserveBoxes(frame.geometry.instances(), recipe.view) : std::vector<Bounds>();
            if (!reserved_.empty()) {
                frame.passes.bind(CAMERA_DEPTH_UNIT, *stillDepth);
            }
            builder.fit(last && canKeepLayout(*last, recipe), reserved_);
            drawAll(frame, builder, casters);
        }
        drawnMoving_ = std::move(moving);
        if (recipe.needs.withMip) {
            drawMip(frame.passes);
        }
    }
    bytes_ += reserved_.empty() ? 0 : stillMap(frame.passes).bytes();
    drawn_ = recipe;
}

gl::Attachments ShadowMap::bindTargets(const MapFrame& frame, const MapBuilder& builder) {
    gl::Passes& passes = frame.passes;
    const MapRecipe& recipe = frame.recipe;
    const bool mip = recipe.needs.withMip;
    texture_ = &passes.target("shadow map", recipe.atlasSize(), recipe.textureFormat(), mip ? 2 : 1,
                              recipe.layers());
    nearestCasters_ = &passes.target("nearest casters", recipe.tileCounts() * NEAREST_CASTER_TILES, GL_RG32F);
    layout_ = &builder.layout();
    glBindBufferBase(GL_UNIFORM_BUFFER, MAP_LAYOUT_BINDING, layout_->name());
    passes.bind(SHADOW_MAP_UNIT, *texture_, mip ? gl::Filter::NearestMip : gl::Filter::Nearest);
    passes.bind(SHADOW_MAP_COMPARE_UNIT, *texture_, mip ? gl::Filter::CompareMip : gl::Filter::Compare);
    passes.bind(NEAREST_CASTERS_UNIT, *nearestCasters_, gl::Filter::Linear);

    bytes_ = texture_->bytes();
    if (texture_->isDepth()) {
        return {.depth = texture_};
    }
    const gl::Texture& depthTest =
        passes.target("shadow map depth test", recipe.atlasSize(), GL_DEPTH_COMPONENT32F);
    bytes_ += depthTest.bytes();
    return {{texture_}, &depthTest};
}

const gl::Texture& ShadowMap::stillMap(gl::Passes& passes) const {
    return passes.target("shadow map of still casters", texture_->size(), texture_->format(), 1,
                         texture_->layers());
}

void ShadowMap::drawAll(const MapFrame& frame, MapBuilder& builder, CasterPass& casters) {
    const std::size_t batches = frame.geometry.casterBatches().size();
    clearedTexels_ = std::size_t{1} * texture_->size().x * texture_->size().y * texture_->layers();
    builder.drawNearestCasters(*nearestCasters_);
    if (!frame.recipe.settings.culling) {
        casters.draw(0, batches);
        const GLuint triangles = allTriangles(frame);
        glNamedBufferSubData(triangleCount_.name(), 0, sizeof(triangles), &triangles);
        return;
    }
    builder.listOccluders();
    casters.draw(OCCLUDER_BATCH, OPAQUE_BATCH);
    builder.listTheRest();
    const std::size_t keptBatches = reserved_.empty() ? batches : builder.firstMovingBatch();
    casters.draw(OPAQUE_BATCH, keptBatches);
    if (!reserved_.empty()) {
        {
            const auto timed = frame.passes.scope("keep still map", gl::PassKind::Map);
            texture_->copyTo(stillMap(frame.passes));
        }
        casters.draw(keptBatches, batches);
    }
    glCopyNamedBufferSubData(builder.drawCounts().name(), triangleCount_.name(), 0, 0, sizeof(GLuint));
}

void ShadowMap::redrawMoving(const MapFrame& frame, const MapBuilder& builder, CasterPass& casters) {
    casters.restore(stillMap(frame.passes), drawnMoving_);
    casters.draw(builder.firstMovingBatch(), frame.geometry.casterBatches().size());
    glCopyNamedBufferSubData(builder.drawCounts().name(), triangleCount_.name(), sizeof(GLuint), 0,
                             sizeof(GLuint));
}

glsl::MapLayout ShadowMap::readLayout() const {
    glsl::MapLayout layout{};
    glGetNamedBufferSubData(layout_->name(), 0, sizeof(layout), &layout);
    return layout;
}

void ShadowMap::drawMip(gl::Passes& passes) const {
    const gl::Enabled depthWrites(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    // Hiding the level being drawn from the sampler avoids a feedback loop.
    glTextureParameteri(texture().name(), GL_TEXTURE_MAX_LEVEL, 0);
    passes.run({.name = "map mip",
                .kind = gl::PassKind::Shadow,
                .program = {"host/half_size_map.frag", {{"WRITES_DEPTH", gl::flag(texture().isDepth())}}},
                .inputs = {{"sourceMap", &texture()}}},
               texture().isDepth() ? gl::Attachments{.depth = &texture(), .level = 1}
                                   : gl::Attachments{.colors = {&texture()}, .level = 1});
    glTextureParameteri(texture().name(), GL_TEXTURE_MAX_LEVEL, 1);
}

}  // namespace penumbra
