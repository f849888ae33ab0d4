#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <glm/mat4x4.hpp>

#include "gl/texture.h"
#include "scene/scene.h"

namespace penumbra {

// A scene's triangles and materials on the GPU, drawn with frustum culling.
class Geometry {
public:
    // Opaque casters need nothing but positions, so they share more vertices and one draw call.
    enum class Part : std::uint8_t { OpaquePositions, Opaque, CutOut };

    // Meshes wholly outside it are left out.
    struct Volume {
        glm::mat4 clipFromWorld{1};
        bool keepNearCasters = false;           // those before the near plane
        std::span<const glm::vec4> halfSpaces;  // further limits, in world space
    };

    explicit Geometry(const Scene& scene);

    // Draws with the program in use, whose inputs shaders/geometry declares.
    // Returns the number of triangles drawn.
    std::size_t draw(Part part, const Volume& volume) const;

    const Bounds& bounds() const { return bounds_; }
    std::span<const Mesh> meshes() const { return meshes_; }
    bool hasCutOuts() const;

private:
    void uploadSurfaces(const Scene& scene);
    void uploadPositions(const Scene& scene);
    void uploadTextures(const Scene& scene);
    void bindMaterial(const Material& material) const;

    Bounds bounds_;
    std::vector<Mesh> meshes_;
    std::vector<Material> materials_;
    std::vector<gl::Texture> textures_;  // the scene's, then a white one
    std::vector<gl::Object> buffers_;
    gl::Object surfaces_;
    gl::Object positions_;
};

}  // namespace penumbra
