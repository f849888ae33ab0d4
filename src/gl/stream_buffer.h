#pragma once

#include <span>
#include <string>

#include "gl/object.h"

namespace penumbra::gl {

// A buffer for what is uploaded anew in each frame, and differs in size. It only ever grows.
class StreamBuffer {
public:
    // With a format, it is a buffer texture too.
    explicit StreamBuffer(std::string label, GLenum format = 0) : label_(std::move(label)), format_(format) {}

    // Its contents are then undefined.
    void reserve(std::size_t bytes);
    template <typename Element>
    void upload(const std::vector<Element>& elements) {
        const std::size_t bytes = std::span(elements).size_bytes();
        reserve(bytes);
        glNamedBufferSubData(buffer_.name(), 0, static_cast<GLsizeiptr>(bytes), elements.data());
    }

    const Object& buffer() const { return buffer_; }
    void bindTexture(GLuint unit) const { glBindTextureUnit(unit, texture_.name()); }

private:
    std::string label_;
    GLenum format_;
    Object buffer_;
    Object texture_;
};

}  // namespace penumbra::gl
