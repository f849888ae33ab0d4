// The ray tree, for an export that casts rays. Every box is an instance of one cube.
#pragma once

#include "gl_objects.h"
#include "scene.h"

#if __has_include("penumbra_ray_tree.h")
#include "penumbra_ray_tree.h"
#endif

namespace minimal {

#ifdef PENUMBRA_RAY_TREE_VERSION
// Each face of the unit cube has two.
inline PenumbraTriangle cubeTriangle(std::uint32_t index) {
    const std::uint32_t axis = index / 4;
    PenumbraTriangle triangle;
    for (std::uint32_t i = 0; i < 3; ++i) {
        const std::uint32_t corner = index % 2 + i;
        triangle.corners[i][axis] = static_cast<float>(index >> 1U & 1U);
        triangle.corners[i][(axis + 1) % 3] = static_cast<float>(corner & 1U);
        triangle.corners[i][(axis + 2) % 3] = static_cast<float>(corner >> 1U);
    }
    return triangle;
}

// Returns a buffer texture.
inline GLuint makeRayTree(const std::vector<Box>& boxes) {
    PenumbraRayTree tree;
    const PenumbraPlacedPart cube = tree.addPart(penumbraPackMesh(12, cubeTriangle));
    std::vector<PenumbraInstance> instances;
    for (const Box& box : boxes) {
        const glm::vec3 size = box.high - box.low;
        instances.push_back(
            {cube, {size.x, 0, 0, 0, 0, size.y, 0, 0, 0, 0, size.z, 0, box.low.x, box.low.y, box.low.z, 1}});
    }
    tree.setStill(tree.add(penumbraPackInstances(instances)));

    GLuint buffer = 0;
    GLuint texture = 0;
    const auto bytes = static_cast<GLsizeiptr>(tree.texels.size() * sizeof(PenumbraTexel));
    GL(CreateBuffers)(1, &buffer);
    GL(NamedBufferData)(buffer, bytes, tree.texels.data(), GL_STATIC_DRAW);
    GL(CreateTextures)(GL_TEXTURE_BUFFER, 1, &texture);
    GL(TextureBuffer)(texture, GL_RGBA32UI, buffer);
    return texture;
}
#else
inline GLuint makeRayTree(const std::vector<Box>& /*boxes*/) {
    throw std::runtime_error(
        "this was built against an export that casts no rays; build it against this one");
}
#endif

}  // namespace minimal
