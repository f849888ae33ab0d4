#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <glad/gl.h>

namespace penumbra::gl {

// Owns one labelled OpenGL name. `kind` is its namespace, as glObjectLabel takes it: GL_TEXTURE, GL_BUFFER...
class Object {
public:
    Object() = default;
    Object(GLenum kind, GLuint name, std::string_view label, std::size_t bytes = 0);
    Object(Object&& other) noexcept;
    Object& operator=(Object&& other) noexcept;
    Object(const Object&) = delete;
    Object& operator=(const Object&) = delete;
    ~Object();

    GLuint name() const { return name_; }
    // Unlike a name, it is never used again.
    long serial() const { return serial_; }
    // Of a buffer.
    std::size_t bytes() const { return bytes_; }
    std::string label() const;

private:
    GLenum kind_ = 0;
    GLuint name_ = 0;
    long serial_ = 0;
    std::size_t bytes_ = 0;
};

// Immutable storage; `flags` as glNamedBufferStorage takes them.
Object makeBuffer(std::string_view label, GLsizeiptr bytes, const void* data, GLbitfield flags = 0);
// OpenGL has no empty buffers, so one of no elements has room for one.
template <typename Element>
Object makeBuffer(std::string_view label, const std::vector<Element>& elements, GLbitfield flags = 0) {
    const auto bytes = static_cast<GLsizeiptr>((elements.empty() ? 1 : elements.size()) * sizeof(Element));
    return makeBuffer(label, bytes, elements.empty() ? nullptr : elements.data(), flags);
}
Object makeBufferTexture(std::string_view label, const Object& buffer, GLenum format);
Object makeVertexArray(std::string_view label);
Object makeFramebuffer(std::string_view label);

// OpenGL takes offsets into buffers as pointers.
inline const void* bufferOffset(std::size_t bytes) {
    return reinterpret_cast<const void*>(bytes);  // NOLINT(performance-no-int-to-ptr)
}

struct ObjectCounts {
    long made = 0;
    long alive = 0;
};
ObjectCounts objectCounts();

}  // namespace penumbra::gl
