#include "shadows/map/caster_pass.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace penumbra {
namespace {

constexpr int tilePlanes = 4;

}  // namespace

void CasterPass::draw(std::size_t firstBatch, std::size_t endBatch, const DrawBatch& drawBatch) {
    const MapRecipe& recipe = frame_.recipe;
    const bool lamp = recipe.isLamp();
    output_.layer = 0;
    frame_.passes.attach(output_);
    const auto timed = frame_.passes.scope("shadow map", gl::PassKind::Map);
    const gl::Enabled depthTest(GL_DEPTH_TEST);
    const gl::Enabled flattenOntoNearPlane(GL_DEPTH_CLAMP, lamp || recipe.needs.layered);
    const ClipPlanes planes(tilePlanes + (lamp ? 1 : 0) + (recipe.needs.layered ? 2 : 0));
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
            // Cut-outs are single sheets, with no back to stand in for their front.
            const gl::Enabled cull(GL_CULL_FACE, recipe.settings.backFaces && batch.material < 0);
            for (int cascade = 0; cascade < recipe.cascades() && batch.leaves > 0; ++cascade) {
                selectCascade(cascade);
                drawBatch(number, cascade, output_.layer);
            }
        }
    }
}

void CasterPass::useProgramFor(const CasterTree::Batch& batch) const {
    frame_.passes.use({.program = {.shader = "map/caster.frag",
                                   .defines = {{"CUT_OUT", gl::flag(batch.material >= 0)},
                                               {"INSTANCED", gl::flag(batch.instanced)}},
                                   .vertex = "map/caster.vert",
                                   .sharedDefines = &defines_}});
}

void CasterPass::restore(const gl::Texture& stillMap, int boxes) {
    constexpr GLsizei cubeStripVertices = 14;
    frame_.passes.use(
        {.program = {.shader = "map/restore.frag", .defines = defines_, .vertex = "map/restore.vert"},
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
            glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, cubeStripVertices, boxes);
            frame_.passes.countDraws(1);
        }
    }
}

void CasterPass::selectCascade(int cascade) const {
    frame_.passes.set({"view", glm::ivec2(cascade, output_.layer)});
}

GLuint drawWholePatches(const MapFrame& frame, std::size_t batch,
                        const std::function<bool(const Bounds&)>& wanted) {
    const std::span<const glsl::PlacedInstance> instances = frame.geometry.instances().placed();
    std::vector<CasterTree::Range> ranges;
    for (const CasterTree::Range& range : frame.geometry.casterBatches()[batch].whole) {
        if (!wanted(range.instance < 0
                        ? range.bounds
                        : Bounds{instances[range.instance].low, instances[range.instance].high})) {
            continue;
        }
        if (!ranges.empty() && ranges.back().instance == range.instance &&
            ranges.back().firstIndex + ranges.back().indexCount == range.firstIndex) {
            ranges.back().indexCount += range.indexCount;
        } else {
            ranges.push_back(range);
        }
    }
    frame.geometry.bindCasters(frame.geometry.casterBatches()[batch]);
    frame.passes.countDraws(ranges.size());
    GLuint triangles = 0;
    for (const CasterTree::Range& range : ranges) {
        glDrawElementsInstancedBaseVertexBaseInstance(
            GL_TRIANGLES, static_cast<GLsizei>(range.indexCount), GL_UNSIGNED_INT,
            gl::bufferOffset(range.firstIndex * sizeof(GLuint)), 1,
            range.instance < 0 ? 0 : instances[range.instance].baseVertex, std::max(range.instance, 0));
        triangles += range.indexCount / 3;
    }
    return triangles;
}

}  // namespace penumbra
