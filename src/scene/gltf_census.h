#pragma once

#include <optional>

#include "scene/gltf_accessor.h"
#include "scene/rig.h"

// How much a file stands for, counted without taking the memory for it.
namespace penumbra::gltf {

// The copies of a node's mesh: one, or those of EXT_mesh_gpu_instancing.
class MeshCopies {
public:
    MeshCopies(const tinygltf::Model& model, const tinygltf::Node& node);

    std::size_t size() const { return count_; }
    glm::dmat4 nodeFromInstance(std::size_t i) const;

private:
    std::optional<Accessor> translation_;
    std::optional<Accessor> rotation_;
    std::optional<Accessor> scale_;
    std::size_t count_ = 1;
};

// 0 for points and lines.
std::size_t triangleCount(const tinygltf::Model& model, const tinygltf::Primitive& primitive);

// Of four joints for a vertex.
std::size_t influenceSetsOf(const tinygltf::Primitive& primitive);

// Throws Error for a cycle of nodes, or if the scene with these roots is past one of the limits.
void requireWithinLimits(const tinygltf::Model& model, const std::vector<int>& roots);

}  // namespace penumbra::gltf
