#include "gl/texture.h"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "base/error.h"
#include "gl/context.h"

namespace penumbra::gl {
namespace {

std::size_t bytesPerTexel(GLenum format) {
    switch (format) {
        case GL_R8:
            return 1;
        case GL_RG8:
        case GL_R16:
        case GL_R16F:
        case GL_DEPTH_COMPONENT16:
            return 2;
        case GL_RGBA16:
        case GL_RGBA16F:
        case GL_RG32F:
        case GL_RG32UI:
            return 8;
        case GL_RGBA32F:
        case GL_RGBA32UI:
            return 16;
        default:
            return 4;
    }
}

template <typename Pixel>
Image<Pixel> download(const Texture& texture, GLenum format, GLenum type) {
    Image<Pixel> image(texture.size());
    glGetTextureImage(texture.name(), 0, format, type,
                      static_cast<GLsizei>(image.pixels.size() * sizeof(Pixel)), image.pixels.data());
    return image;
}

}  // namespace

Texture::Texture(std::string_view label, glm::ivec2 size, GLenum format, int levels, int layers)
    : size_(size), format_(format), levels_(levels), layers_(layers) {
    GLint maxSide = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &maxSide);
    if (std::max(size.x, size.y) > maxSide) {
        throw Error(
            fmt::format("{} would be {}x{}, but this driver's textures end at {}: choose a smaller size",
                        label, size.x, size.y, maxSide));
    }
    GLuint name = 0;
    glCreateTextures(layers > 1 ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D, 1, &name);
    object_ = Object(GL_TEXTURE, name, label);
    if (layers > 1) {
        glTextureStorage3D(name, levels, format, size.x, size.y, layers);
    } else {
        glTextureStorage2D(name, levels, format, size.x, size.y);
    }
    requireNoError(fmt::format("making {} ({}x{}, {} MB)", label, size.x, size.y, bytes() >> 20U));
    glTextureParameteri(name, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTextureParameteri(name, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTextureParameteri(name, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTextureParameteri(name, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

bool Texture::isDepth() const {
    return format_ == GL_DEPTH_COMPONENT16 || format_ == GL_DEPTH_COMPONENT24 ||
           format_ == GL_DEPTH_COMPONENT32F;
}

std::size_t Texture::bytes() const {
    std::size_t texels = 0;
    for (int level = 0; level < levels_; ++level) {
        texels += static_cast<std::size_t>(std::max(size_.x >> level, 1)) * std::max(size_.y >> level, 1);
    }
    return texels * layers_ * bytesPerTexel(format_);
}

void Texture::upload(const ColorImage& image) const {
    glTextureSubImage2D(name(), 0, 0, 0, image.size.x, image.size.y, GL_RGBA, GL_UNSIGNED_BYTE,
                        image.pixels.data());
}

void Texture::upload(const FloatImage& image) const {
    glTextureSubImage2D(name(), 0, 0, 0, image.size.x, image.size.y, GL_RED, GL_FLOAT, image.pixels.data());
}

void Texture::upload(const Image<glm::vec4>& image) const {
    glTextureSubImage2D(name(), 0, 0, 0, image.size.x, image.size.y, GL_RGBA, GL_FLOAT, image.pixels.data());
}

void Texture::copyTo(const Texture& other) const {
    const GLenum target = layers_ > 1 ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D;
    glCopyImageSubData(name(), target, 0, 0, 0, 0, other.name(), target, 0, 0, 0, 0, size_.x, size_.y,
                       layers_);
}

void Texture::copyWithin(glm::ivec2 from, glm::ivec2 to, glm::ivec2 size) const {
    const GLenum target = layers_ > 1 ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D;
    glCopyImageSubData(name(), target, 0, from.x, from.y, 0, name(), target, 0, to.x, to.y, 0, size.x, size.y,
                       layers_);
}

ColorImage Texture::readColor() const {
    return download<Rgba8>(*this, GL_RGBA, GL_UNSIGNED_BYTE);
}

FloatImage Texture::readFloat() const {
    return download<float>(*this, isDepth() ? GL_DEPTH_COMPONENT : GL_RED, GL_FLOAT);
}

Image<glm::vec4> Texture::readVectors() const {
    return download<glm::vec4>(*this, GL_RGBA, GL_FLOAT);
}

int fullMipCount(glm::ivec2 size) {
    return static_cast<int>(std::bit_width(static_cast<unsigned>(std::max(size.x, size.y))));
}

}  // namespace penumbra::gl
