#pragma once

#include <cstddef>
#include <string_view>

#include <glm/vec2.hpp>

#include "base/image.h"
#include "gl/object.h"

namespace penumbra::gl {

// A 2D texture, or an array of them, with immutable storage. By itself it reads the nearest texel and clamps
// to its edge.
class Texture {
public:
    Texture() = default;
    // Throws Error when the driver cannot hold it.
    Texture(std::string_view label, glm::ivec2 size, GLenum format, int levels = 1, int layers = 1);

    long serial() const { return object_.serial(); }
    GLuint name() const { return object_.name(); }
    glm::ivec2 size() const { return size_; }
    GLenum format() const { return format_; }
    // Whether a mask has a value for each channel of the light.
    bool hasColor() const { return format_ == GL_RGBA16F || format_ == GL_RGBA32F; }
    int levels() const { return levels_; }
    int layers() const { return layers_; }
    bool isDepth() const;
    std::size_t bytes() const;

    void upload(const ColorImage& image) const;
    void upload(const FloatImage& image) const;
    void upload(const Image<glm::vec4>& image) const;
    void copyTo(const Texture& other) const;  // the first level, to one of the same shape
    void copyWithin(glm::ivec2 from, glm::ivec2 to, glm::ivec2 size) const;  // they must not overlap
    ColorImage readColor() const;
    FloatImage readFloat() const;  // depth, or the red channel
    Image<glm::vec4> readVectors() const;

private:
    Object object_;
    glm::ivec2 size_{0};
    GLenum format_ = 0;
    int levels_ = 0;
    int layers_ = 0;
};

int fullMipCount(glm::ivec2 size);

}  // namespace penumbra::gl
