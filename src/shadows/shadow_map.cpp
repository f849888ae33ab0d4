#include "shadows/shadow_map.h"

#include <utility>

namespace penumbra {
namespace {

constexpr GLbitfield readWhileMapped = GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
constexpr GLuint noTriangles = 0;

// Draws batches of casters into every cascade and layer.
struct CasterPass {
    gl::Passes& passes;
    const Geometry& geometry;
    const LightSpace& space;
    const MapRecipe& recipe;
    MapBuilder& builder;
    gl::Attachments output;

    // The first batch clears the map.
    void draw(std::size_t firstBatch, std::size_t endBatch) {
        const auto timed = passes.scope("shadow map", gl::PassKind::Map);
        const gl::Enabled depthTest(GL_DEPTH_TEST);
        const gl::Enabled flattenOntoNearPlane(GL_DEPTH_CLAMP, space.perspective || recipe.needs.layered);
        const gl::Enabled clipTop(GL_CLIP_DISTANCE0, recipe.needs.layered);
        const gl::Enabled clipBottom(GL_CLIP_DISTANCE1, recipe.needs.layered);
        glDepthFunc(GL_LESS);
        glCullFace(GL_FRONT);
        for (output.layer = 0; output.layer < recipe.layers(); ++output.layer) {
            passes.attach(output);
            if (firstBatch == 0) {
                gl::clearDepth(1);
            }
            if (firstBatch == 0 && !output.colors.empty()) {
                gl::clearColor(0, glm::vec4(1));
            }
            for (std::size_t batch = firstBatch; batch < endBatch; ++batch) {
                drawBatch(batch, batch == firstBatch || batch == OPAQUE_BATCH + 1);
            }
        }
    }

    void drawBatch(std::size_t number, bool changesProgram) const {
        const CasterTree::Batch& batch = geometry.casterBatches()[number];
        const bool cutOut = batch.material >= 0;
        if (changesProgram) {
            gl::Defines defines = recipe.defines();
            defines["CUT_OUT"] = gl::flag(cutOut);
            passes.use({.program = {.shader = "map/caster.frag",
                                    .defines = std::move(defines),
                                    .vertex = "map/caster.vert"},
                        .uniforms = {{"lightFromWorld", space.lightFromWorld}}});
        }
        // Cut-outs are single sheets, with no back to stand in for their front.
        const gl::Enabled cull(GL_CULL_FACE, recipe.settings.backFaces && !cutOut);
        geometry.bindCasters(batch);
        for (int cascade = 0; cascade < recipe.cascades() && batch.maxDraws > 0; ++cascade) {
            const glm::ivec2 corner = recipe.tileOf(cascade) * recipe.tileSize();
            glViewport(corner.x, corner.y, recipe.tileSize(), recipe.tileSize());
            glUniform2i(CASTER_VIEW_UNIFORM, cascade, output.layer);
            if (recipe.settings.culling) {
                builder.drawListed(number, cascade, output.layer);
            } else {
                // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes buffer offsets as pointers.
                const auto* first = reinterpret_cast<const void*>(batch.firstIndex * sizeof(GLuint));
                glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(batch.indexCount), GL_UNSIGNED_INT, first);
            }
        }
    }

    void drawAll(const gl::Object& triangleCount) {
        const std::size_t batches = geometry.casterBatches().size();
        if (recipe.settings.culling) {
            builder.listOccluders();
            draw(OCCLUDER_BATCH, OPAQUE_BATCH);
            builder.listTheRest();
            draw(OPAQUE_BATCH, batches);
            glCopyNamedBufferSubData(builder.drawCounts().name(), triangleCount.name(), 0, 0, sizeof(GLuint));
            return;
        }
        draw(0, batches);
        GLuint triangles = 0;
        for (const CasterTree::Batch& batch : geometry.casterBatches()) {
            triangles += batch.indexCount / 3 * recipe.cascades() * recipe.layers();
        }
        glNamedBufferSubData(triangleCount.name(), 0, sizeof(triangles), &triangles);
    }
};

}  // namespace

ShadowMap::ShadowMap()
    : triangleCount_(gl::makeBuffer("triangles drawn", sizeof(GLuint), &noTriangles,
                                    readWhileMapped | GL_DYNAMIC_STORAGE_BIT)),
      finishedTriangles_(static_cast<const GLuint*>(
          glMapNamedBufferRange(triangleCount_.name(), 0, sizeof(GLuint), readWhileMapped))) {}

void ShadowMap::update(gl::Passes& passes, const Geometry& geometry, const LightSpace& space,
                       const MapRecipe& recipe, bool force) {
    const std::optional<MapRecipe> last = std::exchange(drawn_, std::nullopt);  // none, if this throws
    const bool current = !force && last == recipe;
    const glm::ivec2 size = recipe.atlasSize();
    const bool mip = recipe.needs.withMip;
    texture_ = &passes.target("shadow map", size, recipe.textureFormat(), mip ? 2 : 1, recipe.layers());
    bytes_ = texture_->bytes();
    clearedTexels_ = current ? 0 : std::size_t{1} * size.x * size.y * recipe.layers();
    gl::Attachments output{.depth = texture_};
    if (!texture_->isDepth()) {
        output = {{texture_}, &passes.target("shadow map depth test", size, GL_DEPTH_COMPONENT32F)};
        bytes_ += output.depth->bytes();
    }
    const gl::Texture& nearestCasters =
        passes.target("nearest casters", recipe.tileCounts() * NEAREST_CASTER_TILES, GL_RG32F);
    MapBuilder builder(passes, geometry, recipe);
    layout_ = &builder.layout();

    glBindBufferBase(GL_UNIFORM_BUFFER, MAP_LAYOUT_BINDING, layout_->name());
    passes.bind(SHADOW_MAP_UNIT, *texture_, mip ? gl::Filter::NearestMip : gl::Filter::Nearest);
    passes.bind(SHADOW_MAP_COMPARE_UNIT, *texture_, mip ? gl::Filter::CompareMip : gl::Filter::Compare);
    passes.bind(NEAREST_CASTERS_UNIT, nearestCasters, gl::Filter::Linear);
    if (!current) {
        // Another technique or setting starts afresh, so that it gives the picture that `render` would.
        builder.fit(space, last && last->settings == recipe.settings &&
                               last->needs.layered == recipe.needs.layered &&
                               last->tileSize() == recipe.tileSize() &&
                               last->view.light.kind == recipe.view.light.kind);
        builder.drawNearestCasters(nearestCasters);
        CasterPass{passes, geometry, space, recipe, builder, output}.drawAll(triangleCount_);
    }
    if (!current && mip) {
        drawMip(passes);
    }
    drawn_ = recipe;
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
