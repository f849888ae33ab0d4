#include "gl/object.h"

#include <algorithm>
#include <array>
#include <utility>

namespace penumbra::gl {
namespace {

constexpr std::size_t longestPortableLabel = 255;

ObjectCounts& counts() {
    static ObjectCounts all;
    return all;
}

void destroy(GLenum kind, GLuint name) {
    switch (kind) {
        case GL_BUFFER:
            glDeleteBuffers(1, &name);
            break;
        case GL_FRAMEBUFFER:
            glDeleteFramebuffers(1, &name);
            break;
        case GL_PROGRAM:
            glDeleteProgram(name);
            break;
        case GL_QUERY:
            glDeleteQueries(1, &name);
            break;
        case GL_SAMPLER:
            glDeleteSamplers(1, &name);
            break;
        case GL_SHADER:
            glDeleteShader(name);
            break;
        case GL_TEXTURE:
            glDeleteTextures(1, &name);
            break;
        case GL_VERTEX_ARRAY:
            glDeleteVertexArrays(1, &name);
            break;
        default:
            break;
    }
}

}  // namespace

Object::Object(GLenum kind, GLuint name, std::string_view label, std::size_t bytes)
    : kind_(kind), name_(name), serial_(++counts().made), bytes_(bytes) {
    if (!label.empty()) {
        glObjectLabel(kind, name, static_cast<GLsizei>(std::min(label.size(), longestPortableLabel)),
                      label.data());
    }
    ++counts().alive;
}

Object::Object(Object&& other) noexcept
    : kind_(other.kind_),
      name_(std::exchange(other.name_, 0)),
      serial_(other.serial_),
      bytes_(other.bytes_) {}

Object& Object::operator=(Object&& other) noexcept {
    std::swap(kind_, other.kind_);
    std::swap(name_, other.name_);
    std::swap(serial_, other.serial_);
    std::swap(bytes_, other.bytes_);
    return *this;
}

Object::~Object() {
    if (name_ != 0) {
        destroy(kind_, name_);
        --counts().alive;
    }
}

std::string Object::label() const {
    std::array<char, longestPortableLabel + 1> text{};
    glGetObjectLabel(kind_, name_, static_cast<GLsizei>(text.size()), nullptr, text.data());
    return text.data();
}

Object makeBuffer(std::string_view label, GLsizeiptr bytes, const void* data, GLbitfield flags) {
    GLuint name = 0;
    glCreateBuffers(1, &name);
    // OpenGL has no empty buffers.
    glNamedBufferStorage(name, std::max<GLsizeiptr>(bytes, 1), bytes > 0 ? data : nullptr, flags);
    return {GL_BUFFER, name, label, static_cast<std::size_t>(bytes)};
}

Object makeBufferTexture(std::string_view label, const Object& buffer, GLenum format) {
    GLuint name = 0;
    glCreateTextures(GL_TEXTURE_BUFFER, 1, &name);
    glTextureBuffer(name, format, buffer.name());
    return {GL_TEXTURE, name, label};
}

Object makeVertexArray(std::string_view label) {
    GLuint name = 0;
    glCreateVertexArrays(1, &name);
    return {GL_VERTEX_ARRAY, name, label};
}

Object makeFramebuffer(std::string_view label) {
    GLuint name = 0;
    glCreateFramebuffers(1, &name);
    return {GL_FRAMEBUFFER, name, label};
}

ObjectCounts objectCounts() {
    return counts();
}

}  // namespace penumbra::gl
