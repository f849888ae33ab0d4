#include "shadows/lights/face_draws.h"

#include <algorithm>

#include "bindings.h"
#include "shadows/map/caster_pass.h"

namespace penumbra {

void FaceDraws::begin() {
    cleared_.clear();
    items_.clear();
}

void FaceDraws::add(const Geometry& geometry, const FoundCasters& casters, std::uint32_t face, int layer) {
    const bool instanced = casters.instance >= 0;
    items_.push_back({.layer = static_cast<std::uint32_t>(layer),
                      .batch = casters.batch,
                      .firstIndex = casters.firstIndex,
                      .baseVertex = instanced
                                        ? static_cast<std::uint32_t>(
                                              geometry.instances().placed()[casters.instance].baseVertex)
                                        : 0,
                      .face = face,
                      .instance = instanced ? static_cast<std::uint32_t>(casters.instance) : 0,
                      .indexCount = casters.indexCount});
}

void FaceDraws::finish() {
    std::ranges::sort(items_, {}, &Item::order);
    items_.erase(std::unique(items_.begin(), items_.end()), items_.end());
    entries_ = cleared_;
    draws_ = {{.indexCount = 4, .instanceCount = static_cast<GLuint>(cleared_.size())}};
    calls_.clear();
    const Item* last = nullptr;
    for (const Item& item : items_) {
        if (last == nullptr || last->layer != item.layer || last->batch != item.batch) {
            calls_.push_back({item.layer, item.batch, draws_.size()});
        }
        if (last == nullptr || last->draw() != item.draw()) {
            draws_.push_back(
                {item.indexCount, 0, item.firstIndex, item.baseVertex, static_cast<GLuint>(entries_.size())});
            ++calls_.back().draws;
        }
        ++draws_.back().instanceCount;
        entries_.push_back({item.face, item.instance});
        last = &item;
    }
}

void FaceDraws::upload(gl::Passes& passes, const gl::Object& lampWork) {
    if (entries_.empty()) {
        triangles_.set(0);
        return;
    }
    entryBuffer_.upload(entries_);
    drawBuffer_.upload(draws_);
    indexCount_.upload(std::vector<GLuint>{0});
    const auto draws = static_cast<int>(draws_.size());
    passes.dispatch({.name = "caster culling",
                     .kind = gl::PassKind::Map,
                     .program = {"lights/keep_read_faces.comp"},
                     .uniforms = {{"drawCount", draws}}},
                    {.groups = {(draws + FACE_DRAW_GROUP - 1) / FACE_DRAW_GROUP, 1},
                     .buffers = {{LAMP_WORK_BINDING, &lampWork},
                                 {FACE_DRAWS_BINDING, &drawBuffer_.buffer()},
                                 {FACE_ENTRIES_BINDING, &entryBuffer_.buffer()},
                                 {FACE_INDICES_BINDING, &indexCount_.buffer()}},
                     .barrier = GL_COMMAND_BARRIER_BIT | GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT |
                                GL_BUFFER_UPDATE_BARRIER_BIT});
    triangles_.copyFrom(indexCount_.buffer());
}

void FaceDraws::clear(gl::Passes& passes, const gl::Texture& atlas, bool wholeAtlas) const {
    if (cleared_.empty()) {
        return;
    }
    passes.use({.program = {.shader = "lights/face_caster.frag",
                            .defines = {{"CUT_OUT", "0"}, {"CLEARANCE", "0"}},
                            .vertex = "lights/clear_face.vert"}});
    const auto timed = passes.scope("shadow map", gl::PassKind::Map);
    const gl::Enabled depthWrites(GL_DEPTH_TEST);
    const gl::Enabled keepsFarPlane(GL_DEPTH_CLAMP);
    glDepthFunc(GL_ALWAYS);
    glVertexArrayElementBuffer(strip_.name(), stripIndices_.name());
    bindWithEntries(strip_, entryBuffer_.buffer(), 2);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, drawBuffer_.buffer().name());
    for (int layer = 0; layer < atlas.layers(); ++layer) {
        passes.attach({.depth = &atlas, .layer = layer});
        if (wholeAtlas) {
            gl::clearDepth(1);
        } else {
            glDrawElementsIndirect(GL_TRIANGLE_STRIP, GL_UNSIGNED_INT, nullptr);
            passes.countDraws(1);
        }
    }
}

void FaceDraws::draw(gl::Passes& passes, const Geometry& geometry, const gl::Texture& atlas,
                     const Options& options, bool moving) const {
    constexpr int planesOfOneLayer = 6;
    const bool layered = atlas.layers() > 1;
    const gl::Enabled depthTest(GL_DEPTH_TEST);
    const gl::Enabled flattenOntoNearPlane(GL_DEPTH_CLAMP);
    const ClipPlanes planes(planesOfOneLayer + (layered ? 1 : 0));
    glDepthFunc(GL_LESS);
    glCullFace(GL_FRONT);
    glBindTextureUnit(INSTANCES_UNIT, geometry.instances().texture().name());
    for (const Call& call : calls_) {
        const CasterTree::Batch& batch = geometry.casterBatches()[call.batch];
        if (batch.moving != moving) {
            continue;
        }
        passes.use({.program = {.shader = "lights/face_caster.frag",
                                .defines = {{"CUT_OUT", gl::flag(batch.material >= 0)},
                                            {"INSTANCED", gl::flag(batch.instanced)},
                                            {"LAYERED_MAP", gl::flag(layered)},
                                            {"CLEARANCE", gl::flag(options.cutsClearance)}},
                                .vertex = "lights/face_caster.vert"},
                    .uniforms = {{"layer", static_cast<int>(call.layer)}}});
        passes.attach({.depth = &atlas, .layer = static_cast<int>(call.layer)});
        const auto timed = passes.scope("shadow map", gl::PassKind::Map);
        // Cut-outs are single sheets, with no back to stand in for their front.
        const gl::Enabled cull(GL_CULL_FACE, options.backFaces && batch.material < 0);
        geometry.bindListedCasters(batch, entryBuffer_.buffer());
        glBindBuffer(GL_DRAW_INDIRECT_BUFFER, drawBuffer_.buffer().name());
        glMultiDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_INT,
                                    gl::bufferOffset(call.firstDraw * sizeof(glsl::Draw)), call.draws,
                                    sizeof(glsl::Draw));
        passes.countDraws(call.draws);
    }
}

}  // namespace penumbra
