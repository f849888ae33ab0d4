#pragma once

#include <cstdint>
#include <vector>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "base/bounds.h"
#include "base/image.h"

namespace penumbra {

struct Vertex {
    glm::vec3 position{0};
    glm::vec3 normal{0, 1, 0};  // unit length; in a Model it may be zero, for flat shading
    glm::vec2 uv{0};            // (0, 0) is the texture's bottom left
    Rgba8 color{255};           // linear; multiplies the material's colour
    std::uint32_t tangent = 0;  // see packTangent(); only a vertex under a normal map has one
};

// A compact run of triangles with one material: the unit of culling.
struct Mesh {
    std::uint32_t firstIndex = 0;
    std::uint32_t indexCount = 0;
    std::uint32_t material = 0;
    Bounds bounds;
};

// Triangles in one space.
struct Shape {
    Bounds bounds;
    std::vector<Vertex> vertices;
    std::vector<std::uint32_t> indices;  // counter-clockwise triangles
    std::vector<Mesh> meshes;            // together they cover `indices` in order

    Bounds boundsOfTriangle(std::size_t triangle) const {
        Bounds box;
        for (std::size_t i = 3 * triangle; i < 3 * triangle + 3; ++i) {
            box.add(vertices[indices[i]].position);
        }
        return box;
    }
};

}  // namespace penumbra
