#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <glm/mat4x4.hpp>

#include "geometry/caster_index.h"
#include "geometry/caster_tree.h"
#include "geometry/instances.h"
#include "geometry/last_pose.h"
#include "geometry/materials.h"
#include "geometry/vertex_arrays.h"
#include "gl/texture.h"
#include "scene/scene.h"

namespace penumbra {

enum class Coverage : std::uint8_t { Opaque, CutOut, Frost, Glass };

// The triangles that one program draws for the camera.
struct SurfaceGroup {
    Coverage coverage = Coverage::Opaque;
    bool instanced = false;
    bool moving = false;

    bool isSeenThrough() const { return coverage >= Coverage::Frost; }
    bool operator==(const SurfaceGroup&) const = default;
};

// What the camera sees of one group.
struct VisibleSurfaces {
    struct InstanceRun {
        std::size_t first = 0;
        std::size_t count = 0;
    };

    SurfaceGroup group;
    std::vector<const Mesh*> meshes;
    std::vector<InstanceRun> runs;
};

// A scene's triangles and materials on the GPU, for the camera and for the light. The scene must outlive it.
class Geometry {
public:
    explicit Geometry(const Scene& scene);

    void pose(gl::Passes& passes, Moment moment) { instances_.pose(passes, moment, modelVertices_.vertices); }
    // Lets moving surfaces tell where they were at that moment. Call pose() after it.
    void rememberPose(gl::Passes& passes, Moment moment);

    // Those that have triangles.
    std::span<const SurfaceGroup> surfaceGroups() const { return surfaceGroups_; }
    bool has(Coverage coverage) const;
    VisibleSurfaces cull(const SurfaceGroup& group, const glm::mat4& clipFromWorld) const;
    // With the program in use, whose inputs shaders/geometry declares. Returns the number of triangles drawn.
    std::size_t drawSurfaces(const VisibleSurfaces& visible) const;
    // Binds the vertices, indices and any material of one of casterBatches().
    // Its indices may be replaced by a copy of some of them.
    void bindCasters(const CasterTree::Batch& batch, const gl::Object* indices = nullptr) const;
    // The same for draws whose instances stand for the entries of a list, and not for the scene's instances.
    void bindListedCasters(const CasterTree::Batch& batch, const gl::Object& entries) const;

    const GpuMaterials& materials() const { return materials_; }
    const Bounds& bounds() const { return scene_.bounds; }
    const Instances& instances() const { return instances_; }
    const gl::Object& casterIndices() const { return casterIndices_; }
    const gl::Object& casterIndexTexture() const { return casterIndexTexture_; }
    // The first index and the count of each batch that is not of instances.
    const gl::Object& wholeBatches() const { return wholeBatches_; }
    const gl::Object& casterNodes() const { return casterNodes_; }
    std::span<const int> casterLevelEnds() const { return casterLevelEnds_; }
    std::span<const CasterTree::Batch> casterBatches() const { return casterBatches_; }
    // It is made when it is first asked for, which must be after a pose.
    const CasterIndex& casterIndex() const;

private:
    void uploadModels();
    void uploadCasters();
    void findSurfaceGroups();
    std::size_t drawStill(std::span<const Mesh* const> meshes) const;
    std::size_t drawRun(Coverage coverage, std::size_t firstInstance, std::size_t count) const;

    const Scene& scene_;
    GpuMaterials materials_;
    std::vector<SurfaceGroup> surfaceGroups_;
    VertexBuffers stillVertices_;
    gl::Object stillIndices_;
    gl::Object stillSurfaces_;

    Instances instances_;
    VertexBuffers modelVertices_;
    gl::Object modelIndices_;
    std::vector<std::size_t> firstIndexOfModel_;
    gl::Object modelSurfaces_;
    std::optional<LastPose> lastPose_;

    gl::Object casterPositions_;
    gl::Object casterIndices_;
    gl::Object casterIndexTexture_;
    gl::Object wholeBatches_;
    gl::Object casterNodes_;
    gl::Object opaqueCasters_;
    gl::Object cutOutCasters_;
    gl::Object modelCasters_;
    gl::Object listedOpaqueCasters_;
    gl::Object listedCutOutCasters_;
    gl::Object listedModelCasters_;
    mutable std::vector<glsl::CasterNode> nodesToIndex_;
    mutable std::optional<CasterIndex> casterIndex_;
    std::vector<int> casterLevelEnds_;
    std::vector<CasterTree::Batch> casterBatches_;
};

}  // namespace penumbra
