#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <glm/mat4x4.hpp>

#include "geometry/caster_tree.h"
#include "gl/texture.h"
#include "scene/scene.h"

namespace penumbra {

// A scene's triangles and materials on the GPU, for the camera and for the light.
class Geometry {
public:
    explicit Geometry(const Scene& scene);

    // Draws the opaque or the cut-out meshes in view with the program in use, whose inputs shaders/geometry
    // declares. Returns the number of triangles drawn.
    std::size_t drawSurfaces(bool cutOut, const glm::mat4& clipFromWorld) const;
    // Binds the vertices, indices and any material of one of casterBatches().
    void bindCasters(const CasterTree::Batch& batch) const;

    const Bounds& bounds() const { return bounds_; }
    bool hasCutOuts() const;
    const gl::Object& casterNodes() const { return casterNodes_; }
    std::span<const int> casterLevelEnds() const { return casterLevelEnds_; }
    std::span<const CasterTree::Batch> casterBatches() const { return casterBatches_; }

private:
    void uploadTextures(const Scene& scene);
    void bindMaterial(const Material& material) const;

    Bounds bounds_;
    std::vector<Mesh> meshes_;
    std::vector<Material> materials_;
    std::vector<gl::Texture> textures_;  // the scene's, then a white one
    gl::Object vertices_;
    gl::Object faceting_;
    gl::Object indices_;
    gl::Object surfaces_;

    gl::Object casterPositions_;
    gl::Object casterIndices_;
    gl::Object casterNodes_;
    gl::Object opaqueCasters_;
    gl::Object cutOutCasters_;
    std::vector<int> casterLevelEnds_;
    std::vector<CasterTree::Batch> casterBatches_;
};

}  // namespace penumbra
