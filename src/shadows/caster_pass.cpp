#include "shadows/caster_pass.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

namespace penumbra {
namespace {

constexpr int tilePlanes = 4;

// Turns the first few clip distances on for a scope.
class ClipPlanes {
public:
    explicit ClipPlanes(int count) {
        for (int plane = 0; plane < count; ++plane) {
            enabled_.at(plane).emplace(GL_CLIP_DISTANCE0 + plane);
        }
    }

private:
    std::array<std::optional<gl::Enabled>, 8> enabled_;
};

}  // namespace

void CasterPass::draw(std::size_t firstBatch, std::size_t endBatch) {
    const MapRecipe& recipe = frame_.recipe;
    output_.layer = 0;
    frame_.passes.attach(output_);
    const auto timed = frame_.passes.scope("shadow map", gl::PassKind::Map);
    const gl::Enabled depthTest(GL_DEPTH_TEST);
    const gl::Enabled flattenOntoNearPlane(GL_DEPTH_CLAMP, frame_.space.perspective || recipe.needs.layered);
    const ClipPlanes planes(tilePlanes + (frame_.space.perspective ? 1 : 0) + (recipe.needs.layered ? 2 : 0));
    glDepthFunc(GL_LESS);
    glCullFace(GL_FRONT);
    std::optional<std::pair<bool, bool>> program;
    for (output_.layer = 0; output_.layer < recipe.layers() && firstBatch < endBatch; ++output_.layer) {
        frame_.passes.attach(output_);
        if (firstBatch == 0) {
            gl::clearDepth(1);
        }
        if (firstBatch == 0 && !output_.colors.empty()) {
            gl::clearColor(0, glm::vec4(1));
        }
        for (std::size_t number = firstBatch; number < endBatch; ++number) {
            const CasterTree::Batch& batch = frame_.geometry.casterBatches()[number];
            if (const std::pair needed(batch.material >= 0, batch.instanced);
                std::exchange(program, needed) != needed) {
                useProgramFor(batch);
            }
            drawBatch(number);
        }
    }
}

void CasterPass::useProgramFor(const CasterTree::Batch& batch) const {
    frame_.passes.use({.program = {.shader = "map/caster.frag",
                                   .defines = {{"CUT_OUT", gl::flag(batch.material >= 0)},
                                               {"INSTANCED", gl::flag(batch.instanced)}},
                                   .vertex = "map/caster.vert",
                                   .sharedDefines = &builder_.defines()}});
}

void CasterPass::drawBatch(std::size_t number) const {
    const CasterTree::Batch& batch = frame_.geometry.casterBatches()[number];
    // Cut-outs are single sheets, with no back to stand in for their front.
    const gl::Enabled cull(GL_CULL_FACE, frame_.recipe.settings.backFaces && batch.material < 0);
    frame_.geometry.bindCasters(batch);
    for (int cascade = 0; cascade < frame_.recipe.cascades() && batch.maxDraws > 0; ++cascade) {
        selectCascade(cascade);
        if (frame_.recipe.settings.culling) {
            builder_.drawListed(number, cascade, output_.layer);
            continue;
        }
        for (const CasterTree::Range& range : batch.whole) {
            glDrawElementsInstancedBaseVertexBaseInstance(
                GL_TRIANGLES, static_cast<GLsizei>(range.indexCount), GL_UNSIGNED_INT,
                gl::bufferOffset(range.firstIndex * sizeof(GLuint)), 1,
                range.instance < 0 ? 0 : frame_.geometry.instances().placed()[range.instance].baseVertex,
                std::max(range.instance, 0));
        }
    }
}

void CasterPass::restore(const gl::Texture& stillMap, std::span<const Bounds> boxes) {
    constexpr GLsizei cubeStripVertices = 14;
    builder_.bindMovingBoxes(boxes);
    frame_.passes.use({.program = {.shader = "map/restore.frag",
                                   .defines = frame_.recipe.defines(),
                                   .vertex = "map/restore.vert"},
                       .inputs = {{"stillMap", &stillMap}}});
    frame_.passes.bindNoVertices();
    const auto timed = frame_.passes.scope("restore still map", gl::PassKind::Map);
    const gl::Enabled depthWrites(GL_DEPTH_TEST);
    const ClipPlanes planes(tilePlanes);
    glDepthFunc(GL_ALWAYS);
    for (output_.layer = 0; output_.layer < frame_.recipe.layers(); ++output_.layer) {
        frame_.passes.attach(output_);
        for (int cascade = 0; cascade < frame_.recipe.cascades(); ++cascade) {
            selectCascade(cascade);
            glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, cubeStripVertices,
                                  std::min(static_cast<GLsizei>(boxes.size()), MAX_MOVING_BOXES));
        }
    }
}

void CasterPass::selectCascade(int cascade) const {
    frame_.passes.set({"view", glm::ivec2(cascade, output_.layer)});
}

}  // namespace penumbra
