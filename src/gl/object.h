#pragma once

#include <string_view>

#include <glad/gl.h>

namespace penumbra::gl {

// Owns one labelled OpenGL name. `kind` is its namespace, as glObjectLabel takes it: GL_TEXTURE, GL_BUFFER...
class Object {
public:
    Object() = default;
    Object(GLenum kind, GLuint name, std::string_view label);
    Object(Object&& other) noexcept;
    Object& operator=(Object&& other) noexcept;
    Object(const Object&) = delete;
    Object& operator=(const Object&) = delete;
    ~Object();

    GLuint name() const { return name_; }

private:
    GLenum kind_ = 0;
    GLuint name_ = 0;
};

// Immutable storage; `flags` as glNamedBufferStorage takes them.
Object makeBuffer(std::string_view label, GLsizeiptr bytes, const void* data, GLbitfield flags = 0);
Object makeVertexArray(std::string_view label);
Object makeFramebuffer(std::string_view label);

struct ObjectCounts {
    long made = 0;
    long alive = 0;
};
ObjectCounts objectCounts();

}  // namespace penumbra::gl
