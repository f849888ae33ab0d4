#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <glm/vec2.hpp>
#include <glm/vec4.hpp>

namespace penumbra {

// Row 0 is the bottom one, as in OpenGL; only image files are the other way up.
template <typename Pixel>
struct Image {
    glm::ivec2 size{0};
    std::vector<Pixel> pixels;

    Image() = default;
    explicit Image(glm::ivec2 imageSize, Pixel fill = {})
        : size(imageSize), pixels(static_cast<std::size_t>(size.x) * size.y, fill) {}

    Pixel& at(int x, int y) { return pixels[static_cast<std::size_t>(y) * size.x + x]; }
    const Pixel& at(int x, int y) const { return pixels[static_cast<std::size_t>(y) * size.x + x]; }
};

using Rgba8 = glm::vec<4, std::uint8_t>;
using ColorImage = Image<Rgba8>;
using FloatImage = Image<float>;

// The largest texture that every OpenGL 4.5 driver takes.
constexpr int maxImageSide = 16384;

// The bytes of a PNG file. Alpha is left out when every pixel is opaque.
std::string encodePng(const ColorImage& image);

// The bytes of a Radiance HDR file. Alpha is left out.
std::string encodeHdr(const Image<glm::vec4>& image);

// Throws Error unless each side is from 1 to maxImageSide.
glm::ivec2 checkedImageSize(std::int64_t width, std::int64_t height);

// The size that a PNG, JPEG, WebP, DDS, TGA or BMP file claims in its header. Throws Error if it is none of
// them.
glm::ivec2 encodedImageSize(std::string_view bytes);

// Any channel count or depth becomes RGBA8. Throws Error, with the cause but no file name.
ColorImage decodeImage(std::string_view bytes);

// The same with 16 bits a channel, all of which a PNG may fill.
using DeepColorImage = Image<glm::vec<4, std::uint16_t>>;
DeepColorImage decodeDeepImage(std::string_view bytes);

}  // namespace penumbra
