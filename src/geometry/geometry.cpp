#include "geometry/geometry.h"

#include <algorithm>
#include <array>

#include <meshoptimizer.h>

#include "bindings.h"
#include "gl/context.h"

namespace penumbra {
namespace {

using Planes = std::array<glm::vec4, 6>;

Planes clipPlanes(const glm::mat4& clipFromWorld, bool withoutNear) {
    const glm::mat4 rows = glm::transpose(clipFromWorld);
    return {rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1],
            rows[3] - rows[1], rows[3] - rows[2], withoutNear ? rows[3] : rows[2]};
}

bool isOutside(const Bounds& box, std::span<const glm::vec4> planes) {
    return std::ranges::any_of(planes, [&](glm::vec4 plane) {
        const glm::vec3 normal(plane);
        const glm::vec3 innermost = glm::mix(box.min, box.max, glm::greaterThan(normal, glm::vec3(0)));
        return glm::dot(normal, innermost) + plane.w < 0;
    });
}

// Index ranges for one call, with neighbours joined.
class DrawList {
public:
    void add(const Mesh& mesh) {
        if (counts_.empty() || mesh.firstIndex != end_) {
            counts_.push_back(0);
            // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes buffer offsets as pointers.
            offsets_.push_back(reinterpret_cast<const void*>(mesh.firstIndex * sizeof(std::uint32_t)));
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

template <typename Element>
gl::Object bufferOf(std::string_view label, const std::vector<Element>& elements) {
    return gl::makeBuffer(label, static_cast<GLsizeiptr>(elements.size() * sizeof(Element)), elements.data());
}

void describeAttribute(const gl::Object& array, GLuint location, GLint size, GLenum type, GLuint offset) {
    glEnableVertexArrayAttrib(array.name(), location);
    glVertexArrayAttribFormat(array.name(), location, size, type, type == GL_FLOAT ? GL_FALSE : GL_TRUE,
                              offset);
    glVertexArrayAttribBinding(array.name(), location, 0);
}

GLint wrapMode(Wrap wrap) {
    return std::array{GL_REPEAT, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT}.at(static_cast<std::size_t>(wrap));
}

void cullBackFaces(bool on) {
    glCullFace(GL_BACK);
    (on ? glEnable : glDisable)(GL_CULL_FACE);
}

}  // namespace

Geometry::Geometry(const Scene& scene)
    : bounds_(scene.bounds), meshes_(scene.meshes), materials_(scene.materials) {
    uploadSurfaces(scene);
    uploadPositions(scene);
    uploadTextures(scene);
}

void Geometry::uploadSurfaces(const Scene& scene) {
    surfaces_ = gl::makeVertexArray("surfaces");
    buffers_.push_back(bufferOf("vertices", scene.vertices));
    glVertexArrayVertexBuffer(surfaces_.name(), 0, buffers_.back().name(), 0, sizeof(Vertex));
    buffers_.push_back(bufferOf("indices", scene.indices));
    glVertexArrayElementBuffer(surfaces_.name(), buffers_.back().name());
    describeAttribute(surfaces_, POSITION_ATTRIBUTE, 3, GL_FLOAT, offsetof(Vertex, position));
    describeAttribute(surfaces_, NORMAL_ATTRIBUTE, 3, GL_FLOAT, offsetof(Vertex, normal));
    describeAttribute(surfaces_, UV_ATTRIBUTE, 2, GL_FLOAT, offsetof(Vertex, uv));
    describeAttribute(surfaces_, COLOR_ATTRIBUTE, 4, GL_UNSIGNED_BYTE, offsetof(Vertex, color));
}

void Geometry::uploadPositions(const Scene& scene) {
    std::vector<glm::vec3> positions(scene.vertices.size());
    std::ranges::transform(scene.vertices, positions.begin(), &Vertex::position);
    std::vector<std::uint32_t> indices(scene.indices.size());
    meshopt_generateShadowIndexBuffer(indices.data(), scene.indices.data(), indices.size(), positions.data(),
                                      positions.size(), sizeof(glm::vec3), sizeof(glm::vec3));
    positions.resize(meshopt_optimizeVertexFetch(positions.data(), indices.data(), indices.size(),
                                                 positions.data(), positions.size(), sizeof(glm::vec3)));

    positions_ = gl::makeVertexArray("caster positions");
    buffers_.push_back(bufferOf("caster positions", positions));
    glVertexArrayVertexBuffer(positions_.name(), 0, buffers_.back().name(), 0, sizeof(glm::vec3));
    buffers_.push_back(bufferOf("caster indices", indices));
    glVertexArrayElementBuffer(positions_.name(), buffers_.back().name());
    describeAttribute(positions_, POSITION_ATTRIBUTE, 3, GL_FLOAT, 0);
}

void Geometry::uploadTextures(const Scene& scene) {
    // Anisotropic filtering is nearly free on a GPU, and many times the frame's cost without one.
    const bool anisotropic = GLAD_GL_EXT_texture_filter_anisotropic != 0 && !gl::isSoftwareRenderer();
    const auto upload = [&](const SceneTexture& source) {
        const ColorImage& image = source.image;
        const gl::Texture& texture =
            textures_.emplace_back(source.name, image.size, GL_SRGB8_ALPHA8, gl::fullMipCount(image.size));
        texture.upload(image);
        glGenerateTextureMipmap(texture.name());
        glTextureParameteri(texture.name(), GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
        glTextureParameteri(texture.name(), GL_TEXTURE_MAG_FILTER, GL_LINEAR);
        glTextureParameteri(texture.name(), GL_TEXTURE_WRAP_S, wrapMode(source.wrap[0]));
        glTextureParameteri(texture.name(), GL_TEXTURE_WRAP_T, wrapMode(source.wrap[1]));
        if (anisotropic) {
            glTextureParameterf(texture.name(), GL_TEXTURE_MAX_ANISOTROPY_EXT, 8);
        }
    };
    for (const SceneTexture& texture : scene.textures) {
        upload(texture);
    }
    upload({"white", ColorImage({1, 1}, Rgba8(255))});
}

bool Geometry::hasCutOuts() const {
    return std::ranges::any_of(materials_, &Material::isCutOut);
}

void Geometry::bindMaterial(const Material& material) const {
    glBindTextureUnit(MATERIAL_TEXTURE_UNIT,
                      (material.texture >= 0 ? textures_.at(material.texture) : textures_.back()).name());
    glBindSampler(MATERIAL_TEXTURE_UNIT, 0);
    glUniform4f(MATERIAL_UNIFORM, material.baseColor.r, material.baseColor.g, material.baseColor.b,
                material.alphaCutoff);
}

std::size_t Geometry::draw(Part part, const Volume& volume) const {
    const Planes planes = clipPlanes(volume.clipFromWorld, volume.keepNearCasters);
    const bool withMaterials = part != Part::OpaquePositions;
    glBindVertexArray(withMaterials ? surfaces_.name() : positions_.name());
    glUniformMatrix4fv(CLIP_FROM_WORLD_UNIFORM, 1, GL_FALSE, &volume.clipFromWorld[0][0]);

    DrawList list;
    const Material* bound = nullptr;
    std::size_t triangles = 0;
    for (const Mesh& mesh : meshes_) {
        const Material& material = materials_[mesh.material];
        if (material.isCutOut() != (part == Part::CutOut) || isOutside(mesh.bounds, planes) ||
            isOutside(mesh.bounds, volume.halfSpaces)) {
            continue;
        }
        if (withMaterials && &material != bound) {
            list.submit();
            bindMaterial(material);
            if (!volume.keepNearCasters) {  // a camera, then: to a light, every surface has two sides
                cullBackFaces(material.hidesBack);
            }
            bound = &material;
        }
        list.add(mesh);
        triangles += mesh.indexCount / 3;
    }
    list.submit();
    if (!volume.keepNearCasters) {
        cullBackFaces(false);
    }
    return triangles;
}

}  // namespace penumbra
