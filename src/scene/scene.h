#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "base/bounds.h"
#include "base/image.h"

namespace penumbra {

struct Vertex {
    glm::vec3 position{0};
    glm::vec3 normal{0, 1, 0};  // unit length
    glm::vec2 uv{0};            // (0, 0) is the texture's bottom left
    Rgba8 color{255};           // linear; multiplies the material's colour
};

// Every surface casts a shadow from both its sides.
struct Material {
    std::string name;
    glm::vec3 baseColor{0.8F};  // linear
    int texture = -1;           // index into Scene::textures, or -1
    float alphaCutoff = 0;      // above 0, the surface has a hole where the texture's alpha is lower
    bool hidesBack = false;     // from behind, the camera sees through it

    bool isCutOut() const { return alphaCutoff > 0 && texture >= 0; }
};

enum class Wrap : std::uint8_t { Repeat, Clamp, Mirror };

struct SceneTexture {
    std::string name;
    ColorImage image;                                      // sRGB colour, linear alpha
    std::array<Wrap, 2> wrap{Wrap::Repeat, Wrap::Repeat};  // in u and in v
};

// A compact run of triangles with one material: the unit of culling.
struct Mesh {
    std::uint32_t firstIndex = 0;
    std::uint32_t indexCount = 0;
    std::uint32_t material = 0;
    Bounds bounds;
};

// World space is Y up and centred on the scene, so that floats keep their precision far from the
// file's origin: a position in the file is `origin` plus the position here.
struct Scene {
    std::string name;
    glm::dvec3 origin{0};
    Bounds bounds;
    std::vector<Vertex> vertices;
    std::vector<std::uint32_t> indices;  // counter-clockwise triangles
    std::vector<Mesh> meshes;            // sorted by material; together they cover `indices` in order
    std::vector<Material> materials;
    std::vector<SceneTexture> textures;
    std::vector<std::string> warnings;
};

}  // namespace penumbra
