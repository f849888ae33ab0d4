#include "geometry/instances.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include <fmt/format.h>

#include "base/error.h"
#include "bindings.h"

namespace penumbra {
namespace {

void requireStorage(std::size_t bytes) {
    GLint64 most = 0;
    glGetInteger64v(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, &most);
    if (std::cmp_greater(bytes, most)) {
        throw Error(fmt::format(
            "skins and morph targets need a buffer of {} MiB, and this driver allows {}; simplify them",
            bytes >> 20U, most >> 20));
    }
}

glm::mat3x4 rowsOf(const glm::dmat4& matrix) {
    return glm::transpose(glm::mat4x3(matrix));
}

// What deform.comp reads of one moment. The parts on a skin share its joints.
class PoseRows {
public:
    Instances::PoseRange add(const Instance& instance, const Placement& placement) {
        Instances::PoseRange range{.firstTarget = size()};
        for (std::size_t target = 0; target < placement.weights.size(); ++target) {
            if (placement.weights[target] != 0) {
                rows_.emplace_back(target, placement.weights[target], 0, 0);
            }
        }
        range.targetEnd = range.firstMatrix = size();
        if (!placement.joints) {
            append(placement.worldFromModel);
            return range;
        }
        const auto [skin, isNew] = firstMatrixOfSkin_.try_emplace(instance.skin, size());
        for (std::size_t joint = 0; isNew && joint < placement.joints->size(); ++joint) {
            append((*placement.joints)[joint]);
        }
        range.firstMatrix = skin->second;
        return range;
    }
    const std::vector<glm::vec4>& rows() const { return rows_; }

private:
    int size() const { return static_cast<int>(rows_.size()); }
    void append(const glm::dmat4& matrix) {
        const glm::mat3x4 rows = rowsOf(matrix);
        rows_.insert(rows_.end(), {rows[0], rows[1], rows[2]});
    }

    std::vector<glm::vec4> rows_;
    std::map<int, int> firstMatrixOfSkin_;
};

void place(const Placement& placement, glsl::PlacedInstance& placed) {
    const Bounds bounds = placement.bounds();
    if (!std::isfinite(bounds.diagonal())) {
        // Nested scales have overflowed, so it shrinks to a point.
        placed = {.rows = glm::mat3x4(0), .baseVertex = placed.baseVertex, .boxOnly = placed.boxOnly};
        return;
    }
    const glm::mat3 axes(placement.worldFromModel);
    placed.rows = rowsOf(placed.boxOnly != 0 ? glm::dmat4(1) : placement.worldFromModel);
    placed.low = bounds.min;
    placed.high = bounds.max;
    placed.scale = std::max({glm::length(axes[0]), glm::length(axes[1]), glm::length(axes[2])});
    placed.mirrored = placement.mirrors() ? 1 : 0;
}

}  // namespace

Instances::Instances(const Assembly& assembly) : assembly_(assembly) {
    std::size_t vertices = 0;
    std::vector<Influence> influences;
    std::vector<MorphDelta> deltas;
    for (const Model& model : assembly.models) {
        storedModels_.push_back(static_cast<std::uint32_t>(starts_.size()));
        starts_.push_back({static_cast<int>(vertices), static_cast<int>(influences.size()),
                           static_cast<int>(deltas.size())});
        vertices += model.vertices.size();
        influences.insert(influences.end(), model.influences.begin(), model.influences.end());
        deltas.insert(deltas.end(), model.deltas.begin(), model.deltas.end());
    }
    firstDeformedVertex_ = vertices;
    std::size_t poseRows = 0;
    for (const Instance& instance : assembly.instances) {
        firstMoving_ += instance.moves ? 0 : 1;
        placed_.push_back({.baseVertex = starts_[instance.model].vertex});
        if (const Model& model = assembly.models[instance.model]; assembly.deforms(instance)) {
            placed_.back() = {.baseVertex = static_cast<int>(vertices), .boxOnly = 1};
            storedModels_.push_back(instance.model);
            vertices += model.vertices.size();
            poseRows += model.targetBounds.size() + (instance.skin >= 0 ? 0 : 3);
        }
    }
    for (const std::vector<Attachment>& skin : assembly.rig.skins) {
        poseRows += 3 * skin.size();
    }
    if (vertices > firstDeformedVertex_) {
        requireStorage(std::max({vertices * sizeof(Vertex), influences.size() * sizeof(Influence),
                                 deltas.size() * sizeof(MorphDelta), poseRows * sizeof(glm::vec4)}));
    }
    buffer_ = gl::makeBuffer("instances", placed_, GL_DYNAMIC_STORAGE_BIT);
    texture_ = gl::makeBufferTexture("instances", buffer_, GL_RGBA32F);
    influences_ = gl::makeBuffer("joint influences", influences);
    deltas_ = gl::makeBuffer("morph deltas", deltas);
    pose_ = gl::makeBuffer("pose", std::vector<glm::vec4>(poseRows), GL_DYNAMIC_STORAGE_BIT);
}

void Instances::pose(gl::Passes& passes, Moment moment, const gl::Object& vertices) {
    const int generation = std::exchange(shaderGeneration_, passes.programs().generation());
    const std::size_t first = moment_ && generation == shaderGeneration_ ? firstMoving_ : 0;
    if (first == placed_.size() || (moment_ == moment && generation == shaderGeneration_)) {
        return;
    }
    moment_.reset();  // in case a pass throws
    const Pose pose(assembly_.rig, moment);
    PoseRows posed;
    std::vector<std::pair<std::size_t, PoseRange>> deformed;
    for (std::size_t i = first; i < placed_.size(); ++i) {
        const Placement placement(assembly_, assembly_.instances[i], pose);
        place(placement, placed_[i]);
        if (placed_[i].boxOnly != 0) {
            deformed.emplace_back(i, posed.add(assembly_.instances[i], placement));
        }
    }
    constexpr std::size_t stride = sizeof(glsl::PlacedInstance);
    glNamedBufferSubData(buffer_.name(), static_cast<GLintptr>(first * stride),
                         static_cast<GLsizeiptr>((placed_.size() - first) * stride), &placed_[first]);
    const std::vector<glm::vec4>& rows = posed.rows();
    glNamedBufferSubData(pose_.name(), 0, static_cast<GLsizeiptr>(rows.size() * sizeof(glm::vec4)),
                         rows.data());
    for (const auto& [instance, range] : deformed) {
        deform(passes, instance, range, vertices);
    }
    moment_ = moment;
}

void Instances::deform(gl::Passes& passes, std::size_t instance, PoseRange range,
                       const gl::Object& vertices) const {
    const Instance& source = assembly_.instances[instance];
    const Model& model = assembly_.models[source.model];
    const ModelStart& start = starts_[source.model];
    const auto count = static_cast<int>(model.vertices.size());
    constexpr int groupsPerRow = 4096;
    const int groups = (count + DEFORM_GROUP - 1) / DEFORM_GROUP;
    passes.dispatch(
        {.name = "skins and morphs",
         .program = {"geometry/deform.comp"},
         .uniforms = {{"vertexCount", count},
                      {"firstVertex", glm::ivec2(start.vertex, placed_[instance].baseVertex)},
                      {"influenceRange",
                       glm::ivec2(start.influence, source.skin >= 0 ? model.influencesPerVertex : 0)},
                      {"firstDelta", start.delta},
                      {"targetRange", glm::ivec2(range.firstTarget, range.targetEnd)},
                      {"firstMatrix", range.firstMatrix}}},
        {.groups = {std::min(groups, groupsPerRow), (groups + groupsPerRow - 1) / groupsPerRow},
         .buffers = {{MODEL_VERTICES_BINDING, &vertices},
                     {INFLUENCES_BINDING, &influences_},
                     {MORPH_DELTAS_BINDING, &deltas_},
                     {POSE_BINDING, &pose_}},
         .barrier = GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT | GL_SHADER_STORAGE_BARRIER_BIT |
                    GL_BUFFER_UPDATE_BARRIER_BIT});
}

}  // namespace penumbra
