#pragma once

#include "scene/gltf_materials.h"

namespace penumbra::gltf {

// A primitive in its mesh's own space, read once for all its instances.
struct Surface {
    const tinygltf::Primitive* primitive = nullptr;
    std::vector<std::uint32_t> elements;  // of the primitive's accessors: the one that each vertex is
    std::vector<std::uint32_t> indices;
    std::vector<glm::dvec3> positions;
    std::vector<glm::dvec3> normals;  // this and the next three may be empty
    std::vector<glm::vec2> uvs;
    std::vector<Rgba8> colors;
    std::vector<glm::vec4> tangents;
    std::uint32_t material = 0;
};

// Those of a mesh that have visible triangles.
std::vector<Surface> readSurfaces(const tinygltf::Model& model, const tinygltf::Mesh& mesh,
                                  Materials& materials);

// The attribute of this name at each of the surface's vertices; empty if there is none.
std::vector<glm::dvec4> readAttribute(const tinygltf::Model& model, const Surface& surface,
                                      const std::map<std::string, int>& attributes, const std::string& name,
                                      int components);

// Adds one copy to the draft's own triangles for each matrix.
void flattenSurface(const Surface& surface, std::span<const glm::dmat4> worldFromMesh, SceneDraft& draft);

}  // namespace penumbra::gltf
