#include "geometry/geometry.h"

#include <algorithm>
#include <array>

#include "bindings.h"

namespace penumbra {
namespace {

// The four sides and the near plane, of a camera with reversed depth.
std::array<glm::vec4, 5> clipPlanes(const glm::mat4& clipFromWorld) {
    const glm::mat4 rows = glm::transpose(clipFromWorld);
    return {rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1], rows[3] - rows[1], rows[3] - rows[2]};
}

// Index ranges for one call, with neighbours joined.
class DrawList {
public:
    void add(const Mesh& mesh) {
        if (counts_.empty() || mesh.firstIndex != end_) {
            counts_.push_back(0);
            offsets_.push_back(gl::bufferOffset(mesh.firstIndex * sizeof(std::uint32_t)));
        }
        counts_.back() += static_cast<GLsizei>(mesh.indexCount);
        end_ = mesh.firstIndex + mesh.indexCount;
    }

    void submit() {
        if (!counts_.empty()) {
            glMultiDrawElements(GL_TRIANGLES, counts_.data(), GL_UNSIGNED_INT, offsets_.data(),
                                static_cast<GLsizei>(counts_.size()));
        }
        counts_.clear();
        offsets_.clear();
    }

private:
    std::vector<GLsizei> counts_;
    std::vector<const void*> offsets_;
    std::uint32_t end_ = 0;
};

bool hasPart(const Material& material, Coverage coverage) {
    if (coverage >= Coverage::Frost) {
        return material.hasGlass() && material.isFrosted() == (coverage == Coverage::Frost);
    }
    return !material.isGlass() && material.isCutOut() == (coverage == Coverage::CutOut);
}

void cullBackFaces(bool on) {
    glCullFace(GL_BACK);
    (on ? glEnable : glDisable)(GL_CULL_FACE);
}

}  // namespace

Geometry::Geometry(const Scene& scene)
    : scene_(scene),
      materials_(scene),
      stillVertices_(std::array<const Shape*, 1>{&scene}),
      stillIndices_(gl::makeBuffer("indices", scene.indices)),
      stillSurfaces_(surfaceArray("still surfaces", stillVertices_, stillIndices_, nullptr)),
      instances_(scene.assembly) {
    uploadModels();
    uploadCasters();
    findSurfaceGroups();
}

void Geometry::rememberPose(gl::Passes& passes, Moment moment) {
    if (!instances_.anyMoves() || (lastPose_ && lastPose_->holds(moment))) {
        return;
    }
    if (!lastPose_) {
        lastPose_.emplace(instances_, modelVertices_.vertices, modelSurfaces_);
    }
    pose(passes, moment);
    lastPose_->copy(instances_, modelVertices_.vertices, moment);
}

void Geometry::uploadModels() {
    std::vector<const Shape*> stored;
    for (const std::uint32_t model : instances_.storedModels()) {
        stored.push_back(&scene_.assembly.models[model]);
    }
    std::vector<std::uint32_t> indices;
    for (const Model& model : scene_.assembly.models) {
        firstIndexOfModel_.push_back(indices.size());
        indices.insert(indices.end(), model.indices.begin(), model.indices.end());
    }
    modelVertices_ = VertexBuffers(stored);
    modelIndices_ = gl::makeBuffer("model indices", indices);
    modelSurfaces_ = surfaceArray("model surfaces", modelVertices_, modelIndices_, &instances_.buffer());
}

void Geometry::uploadCasters() {
    CasterTree tree = buildCasterTree(scene_);
    casterPositions_ = gl::makeBuffer("caster positions", tree.positions);
    casterIndices_ = gl::makeBuffer("caster indices", tree.indices);
    casterIndexTexture_ = gl::makeBufferTexture("caster indices", casterIndices_, GL_R32UI);
    std::vector<glm::uvec2> wholeBatches;
    for (const CasterTree::Batch& batch : tree.batches) {
        if (!batch.instanced) {
            wholeBatches.emplace_back(batch.whole.empty() ? 0 : batch.whole.front().firstIndex,
                                      batch.indexCount());
        }
    }
    wholeBatches[OCCLUDER_BATCH] = wholeBatches[OPAQUE_BATCH];
    wholeBatches_ = gl::makeBuffer("whole caster batches", wholeBatches);
    casterNodes_ = gl::makeBuffer("caster nodes", tree.nodes);
    casterLevelEnds_ = std::move(tree.levelEnds);
    casterBatches_ = std::move(tree.batches);
    opaqueCasters_ = positionArray("opaque casters", casterPositions_, casterIndices_);
    cutOutCasters_ = surfaceArray("cut-out casters", stillVertices_, casterIndices_, nullptr);
    modelCasters_ = surfaceArray("model casters", modelVertices_, casterIndices_, &instances_.buffer());
    listedOpaqueCasters_ = positionArray("listed opaque casters", casterPositions_, casterIndices_);
    listedCutOutCasters_ = surfaceArray("listed cut-out casters", stillVertices_, casterIndices_, nullptr);
    listedModelCasters_ = surfaceArray("listed model casters", modelVertices_, casterIndices_, nullptr);
    nodesToIndex_ = std::move(tree.nodes);
}

const CasterIndex& Geometry::casterIndex() const {
    if (!casterIndex_) {
        casterIndex_.emplace(std::move(nodesToIndex_), casterLevelEnds_.front(), instances_.placed(),
                             instances_.firstMoving());
    }
    return *casterIndex_;
}

void Geometry::findSurfaceGroups() {
    const auto addIfUsed = [&](const Shape& shape, const SurfaceGroup& group) {
        const auto isDrawn = [&](const Mesh& mesh) {
            return hasPart(scene_.materials[mesh.material], group.coverage);
        };
        if (std::ranges::count(surfaceGroups_, group) == 0 && std::ranges::any_of(shape.meshes, isDrawn)) {
            surfaceGroups_.push_back(group);
        }
    };
    for (const Coverage coverage : {Coverage::Opaque, Coverage::CutOut, Coverage::Frost, Coverage::Glass}) {
        addIfUsed(scene_, {coverage});
        for (const Instance& instance : scene_.assembly.instances) {
            addIfUsed(scene_.assembly.models[instance.model], {coverage, true, instance.moves});
        }
    }
}

bool Geometry::has(Coverage coverage) const {
    return std::ranges::count(surfaceGroups_, coverage, &SurfaceGroup::coverage) > 0;
}

void Geometry::bindCasters(const CasterTree::Batch& batch, const gl::Object* indices) const {
    const gl::Object& vertices = batch.instanced      ? modelCasters_
                                 : batch.material < 0 ? opaqueCasters_
                                                      : cutOutCasters_;
    glVertexArrayElementBuffer(vertices.name(), (indices != nullptr ? *indices : casterIndices_).name());
    glBindVertexArray(vertices.name());
    if (batch.material >= 0) {
        materials_.bind(batch.material);
    }
}

void Geometry::bindListedCasters(const CasterTree::Batch& batch, const gl::Object& entries) const {
    const gl::Object& vertices = batch.instanced      ? listedModelCasters_
                                 : batch.material < 0 ? listedOpaqueCasters_
                                                      : listedCutOutCasters_;
    bindWithEntries(vertices, entries, 2);
    if (batch.material >= 0) {
        materials_.bind(batch.material);
    }
}

VisibleSurfaces Geometry::cull(const SurfaceGroup& group, const glm::mat4& clipFromWorld) const {
    const auto planes = clipPlanes(clipFromWorld);
    VisibleSurfaces visible{.group = group};
    if (!group.instanced) {
        for (const Mesh& mesh : scene_.meshes) {
            if (hasPart(scene_.materials[mesh.material], group.coverage) && !isOutside(mesh.bounds, planes)) {
                visible.meshes.push_back(&mesh);
            }
        }
        return visible;
    }
    // Neighbours that differ only in their matrices are drawn together.
    const std::span<const glsl::PlacedInstance> placed = instances_.placed();
    const std::size_t end = group.moving ? placed.size() : instances_.firstMoving();
    for (std::size_t first = group.moving ? instances_.firstMoving() : 0; first < end;) {
        std::size_t next = first;
        while (next < end && placed[next].baseVertex == placed[first].baseVertex &&
               placed[next].mirrored == placed[first].mirrored &&
               !isOutside({placed[next].low, placed[next].high}, planes)) {
            ++next;
        }
        if (next > first) {
            visible.runs.push_back({first, next - first});
        }
        first = std::max(next, first + 1);
    }
    return visible;
}

std::size_t Geometry::drawSurfaces(const VisibleSurfaces& visible) const {
    glBindVertexArray((visible.group.instanced ? modelSurfaces_ : stillSurfaces_).name());
    std::size_t triangles = drawStill(visible.meshes);
    for (const VisibleSurfaces::InstanceRun& run : visible.runs) {
        triangles += drawRun(visible.group.coverage, run.first, run.count);
    }
    cullBackFaces(false);
    glFrontFace(GL_CCW);
    return triangles;
}

std::size_t Geometry::drawRun(Coverage coverage, std::size_t firstInstance, std::size_t count) const {
    const std::uint32_t model = scene_.assembly.instances[firstInstance].model;
    const glsl::PlacedInstance& placed = instances_.placed()[firstInstance];
    glFrontFace(placed.mirrored != 0 ? GL_CW : GL_CCW);
    std::size_t triangles = 0;
    for (const Mesh& mesh : scene_.assembly.models[model].meshes) {
        if (const Material& material = scene_.materials[mesh.material]; hasPart(material, coverage)) {
            materials_.bindAppearance(mesh.material);
            cullBackFaces(material.hidesBack);
            glDrawElementsInstancedBaseVertexBaseInstance(
                GL_TRIANGLES, static_cast<GLsizei>(mesh.indexCount), GL_UNSIGNED_INT,
                gl::bufferOffset((firstIndexOfModel_[model] + mesh.firstIndex) * sizeof(std::uint32_t)),
                static_cast<GLsizei>(count), placed.baseVertex, static_cast<GLuint>(firstInstance));
            triangles += count * mesh.indexCount / 3;
        }
    }
    return triangles;
}

std::size_t Geometry::drawStill(std::span<const Mesh* const> meshes) const {
    DrawList list;
    const Material* bound = nullptr;
    std::size_t triangles = 0;
    for (const Mesh* mesh : meshes) {
        if (const Material& material = scene_.materials[mesh->material]; &material != bound) {
            list.submit();
            materials_.bindAppearance(mesh->material);
            cullBackFaces(material.hidesBack);
            bound = &material;
        }
        list.add(*mesh);
        triangles += mesh->indexCount / 3;
    }
    list.submit();
    return triangles;
}

}  // namespace penumbra
