#include "geometry/geometry.h"

#include <algorithm>
#include <array>

#include "bindings.h"
#include "gl/context.h"

namespace penumbra {
namespace {

// The four sides and the near plane, of a camera with reversed depth.
std::array<glm::vec4, 5> clipPlanes(const glm::mat4& clipFromWorld) {
    const glm::mat4 rows = glm::transpose(clipFromWorld);
    return {rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1], rows[3] - rows[1], rows[3] - rows[2]};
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
    // OpenGL has no empty buffers.
    return gl::makeBuffer(
        label, static_cast<GLsizeiptr>(std::max<std::size_t>(elements.size(), 1) * sizeof(Element)),
        elements.empty() ? nullptr : elements.data());
}

void describeAttribute(const gl::Object& array, GLuint location, GLint size, GLenum type, GLuint offset) {
    glEnableVertexArrayAttrib(array.name(), location);
    glVertexArrayAttribFormat(array.name(), location, size, type, type == GL_FLOAT ? GL_FALSE : GL_TRUE,
                              offset);
    glVertexArrayAttribBinding(array.name(), location, 0);
}

gl::Object surfaceArray(std::string_view label, const gl::Object& vertices, const gl::Object& indices) {
    gl::Object array = gl::makeVertexArray(label);
    glVertexArrayVertexBuffer(array.name(), 0, vertices.name(), 0, sizeof(Vertex));
    glVertexArrayElementBuffer(array.name(), indices.name());
    describeAttribute(array, POSITION_ATTRIBUTE, 3, GL_FLOAT, offsetof(Vertex, position));
    describeAttribute(array, NORMAL_ATTRIBUTE, 3, GL_FLOAT, offsetof(Vertex, normal));
    describeAttribute(array, UV_ATTRIBUTE, 2, GL_FLOAT, offsetof(Vertex, uv));
    describeAttribute(array, COLOR_ATTRIBUTE, 4, GL_UNSIGNED_BYTE, offsetof(Vertex, color));
    return array;
}

// See shaders/geometry/vertex.glsl.
std::vector<float> facetingOf(const Scene& scene) {
    std::vector<float> sines(scene.vertices.size());
    for (std::size_t i = 0; i < scene.indices.size(); i += 3) {
        const auto corner = [&](std::size_t k) {
            return glm::dvec3(scene.vertices[scene.indices[i + k]].position);
        };
        const glm::dvec3 across = glm::cross(corner(1) - corner(0), corner(2) - corner(0));
        const glm::vec3 face = across / std::max(glm::length(across), 1e-300);
        for (const std::uint32_t vertex : std::span(&scene.indices[i], 3)) {
            sines[vertex] =
                std::max(sines[vertex], glm::length(glm::cross(face, scene.vertices[vertex].normal)));
        }
    }
    return sines;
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
    : bounds_(scene.bounds),
      meshes_(scene.meshes),
      materials_(scene.materials),
      vertices_(bufferOf("vertices", scene.vertices)),
      faceting_(bufferOf("faceting", facetingOf(scene))),
      indices_(bufferOf("indices", scene.indices)),
      surfaces_(surfaceArray("surfaces", vertices_, indices_)),
      opaqueCasters_(gl::makeVertexArray("opaque casters")) {
    uploadTextures(scene);
    describeAttribute(surfaces_, FACETING_ATTRIBUTE, 1, GL_FLOAT, 0);
    glVertexArrayAttribBinding(surfaces_.name(), FACETING_ATTRIBUTE, 1);
    glVertexArrayVertexBuffer(surfaces_.name(), 1, faceting_.name(), 0, sizeof(float));

    const CasterTree tree = buildCasterTree(scene);
    casterPositions_ = bufferOf("caster positions", tree.positions);
    casterIndices_ = bufferOf("caster indices", tree.indices);
    casterNodes_ = bufferOf("caster nodes", tree.nodes);
    casterLevelEnds_ = tree.levelEnds;
    casterBatches_ = tree.batches;
    cutOutCasters_ = surfaceArray("cut-out casters", vertices_, casterIndices_);
    glVertexArrayVertexBuffer(opaqueCasters_.name(), 0, casterPositions_.name(), 0, sizeof(glm::vec3));
    glVertexArrayElementBuffer(opaqueCasters_.name(), casterIndices_.name());
    describeAttribute(opaqueCasters_, POSITION_ATTRIBUTE, 3, GL_FLOAT, 0);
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

void Geometry::bindCasters(const CasterTree::Batch& batch) const {
    glBindVertexArray(batch.material < 0 ? opaqueCasters_.name() : cutOutCasters_.name());
    if (batch.material >= 0) {
        bindMaterial(materials_.at(batch.material));
    }
}

std::size_t Geometry::drawSurfaces(bool cutOut, const glm::mat4& clipFromWorld) const {
    const auto planes = clipPlanes(clipFromWorld);
    glBindVertexArray(surfaces_.name());
    glUniformMatrix4fv(CLIP_FROM_WORLD_UNIFORM, 1, GL_FALSE, &clipFromWorld[0][0]);

    DrawList list;
    const Material* bound = nullptr;
    std::size_t triangles = 0;
    for (const Mesh& mesh : meshes_) {
        const Material& material = materials_[mesh.material];
        if (material.isCutOut() != cutOut || isOutside(mesh.bounds, planes)) {
            continue;
        }
        if (&material != bound) {
            list.submit();
            bindMaterial(material);
            cullBackFaces(material.hidesBack);
            bound = &material;
        }
        list.add(mesh);
        triangles += mesh.indexCount / 3;
    }
    list.submit();
    cullBackFaces(false);
    return triangles;
}

}  // namespace penumbra
