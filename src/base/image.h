#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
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

// The bytes of a PNG file. Alpha is left out when every pixel is opaque.
std::string encodePng(const ColorImage& image);

}  // namespace penumbra
