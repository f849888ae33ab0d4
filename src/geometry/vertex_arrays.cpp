#include "geometry/vertex_arrays.h"

#include <algorithm>

#include "bindings.h"
#include "geometry/instance.h"

namespace penumbra {
namespace {

enum Binding : std::uint8_t {
    VertexBinding,
    FacetingBinding,
    InstanceBinding,
    LastVertexBinding,
    LastInstanceBinding,
    EntryBinding
};

void describeAttribute(const gl::Object& array, GLuint location, GLint size, GLenum type, GLuint offset,
                       Binding binding = VertexBinding) {
    glEnableVertexArrayAttrib(array.name(), location);
    glVertexArrayAttribFormat(array.name(), location, size, type, type == GL_FLOAT ? GL_FALSE : GL_TRUE,
                              offset);
    glVertexArrayAttribBinding(array.name(), location, binding);
}

void describeInstanceRows(const gl::Object& array, GLuint location, const gl::Object& instances,
                          Binding binding) {
    glVertexArrayVertexBuffer(array.name(), binding, instances.name(), 0, sizeof(glsl::PlacedInstance));
    glVertexArrayBindingDivisor(array.name(), binding, 1);
    for (GLuint row = 0; row < 3; ++row) {
        describeAttribute(array, location + row, 4, GL_FLOAT, row * sizeof(glm::vec4), binding);
    }
}

gl::Object arrayOf(std::string_view label, const gl::Object& vertices, GLsizei stride,
                   const gl::Object& indices) {
    gl::Object array = gl::makeVertexArray(label);
    glVertexArrayVertexBuffer(array.name(), VertexBinding, vertices.name(), 0, stride);
    glVertexArrayElementBuffer(array.name(), indices.name());
    describeAttribute(array, POSITION_ATTRIBUTE, 3, GL_FLOAT, 0);
    return array;
}

// See shaders/geometry/vertex.glsl.
std::vector<float> facetingOf(const Shape& shape) {
    std::vector<float> sines(shape.vertices.size());
    for (std::size_t i = 0; i < shape.indices.size(); i += 3) {
        const auto corner = [&](std::size_t k) {
            return glm::dvec3(shape.vertices[shape.indices[i + k]].position);
        };
        const glm::dvec3 across = glm::cross(corner(1) - corner(0), corner(2) - corner(0));
        const glm::vec3 face = across / std::max(glm::length(across), 1e-300);
        for (const std::uint32_t vertex : std::span(&shape.indices[i], 3)) {
            sines[vertex] =
                std::max(sines[vertex], glm::length(glm::cross(face, shape.vertices[vertex].normal)));
        }
    }
    return sines;
}

template <typename Element>
void writeAt(const gl::Object& buffer, std::size_t first, const std::vector<Element>& elements) {
    glNamedBufferSubData(buffer.name(), static_cast<GLintptr>(first * sizeof(Element)),
                         static_cast<GLsizeiptr>(elements.size() * sizeof(Element)), elements.data());
}

}  // namespace

VertexBuffers::VertexBuffers(std::span<const Shape* const> shapes) {
    std::size_t count = 1;  // OpenGL has no empty buffers
    for (const Shape* shape : shapes) {
        count += shape->vertices.size();
    }
    vertices = gl::makeBuffer("vertices", static_cast<GLsizeiptr>(count * sizeof(Vertex)), nullptr,
                              GL_DYNAMIC_STORAGE_BIT);
    faceting = gl::makeBuffer("faceting", static_cast<GLsizeiptr>(count * sizeof(float)), nullptr,
                              GL_DYNAMIC_STORAGE_BIT);
    std::size_t first = 0;
    for (const Shape* shape : shapes) {
        writeAt(vertices, first, shape->vertices);
        writeAt(faceting, first, facetingOf(*shape));
        first += shape->vertices.size();
    }
}

gl::Object surfaceArray(std::string_view label, const VertexBuffers& buffers, const gl::Object& indices,
                        const gl::Object* instances) {
    gl::Object array = arrayOf(label, buffers.vertices, sizeof(Vertex), indices);
    describeAttribute(array, NORMAL_ATTRIBUTE, 3, GL_FLOAT, offsetof(Vertex, normal));
    describeAttribute(array, UV_ATTRIBUTE, 2, GL_FLOAT, offsetof(Vertex, uv));
    describeAttribute(array, COLOR_ATTRIBUTE, 4, GL_UNSIGNED_BYTE, offsetof(Vertex, color));
    describeAttribute(array, TANGENT_ATTRIBUTE, 4, GL_INT_2_10_10_10_REV, offsetof(Vertex, tangent));
    glVertexArrayVertexBuffer(array.name(), FacetingBinding, buffers.faceting.name(), 0, sizeof(float));
    describeAttribute(array, FACETING_ATTRIBUTE, 1, GL_FLOAT, 0, FacetingBinding);
    if (instances != nullptr) {
        describeInstanceRows(array, INSTANCE_ATTRIBUTE, *instances, InstanceBinding);
    }
    return array;
}

void bindWithEntries(const gl::Object& array, const gl::Object& entries, GLint words) {
    glVertexArrayVertexBuffer(array.name(), EntryBinding, entries.name(), 0,
                              words * static_cast<GLsizei>(sizeof(GLuint)));
    glVertexArrayBindingDivisor(array.name(), EntryBinding, 1);
    glEnableVertexArrayAttrib(array.name(), LISTED_ATTRIBUTE);
    glVertexArrayAttribIFormat(array.name(), LISTED_ATTRIBUTE, words, GL_UNSIGNED_INT, 0);
    glVertexArrayAttribBinding(array.name(), LISTED_ATTRIBUTE, EntryBinding);
    glBindVertexArray(array.name());
}

void addLastPose(const gl::Object& array, const gl::Object& vertices, const gl::Object& instances) {
    glVertexArrayVertexBuffer(array.name(), LastVertexBinding, vertices.name(), 0, sizeof(Vertex));
    describeAttribute(array, LAST_POSITION_ATTRIBUTE, 3, GL_FLOAT, 0, LastVertexBinding);
    describeInstanceRows(array, LAST_INSTANCE_ATTRIBUTE, instances, LastInstanceBinding);
}

gl::Object positionArray(std::string_view label, const gl::Object& positions, const gl::Object& indices) {
    return arrayOf(label, positions, sizeof(glm::vec3), indices);
}

}  // namespace penumbra
