#include "gl/bc7.h"

#include <algorithm>

#include "gl/context.h"
#include "gl/texture.h"

namespace penumbra::gl {
namespace {

ColorImage decodeBc7Image(const Bc7Image& encoded) {
    const glm::ivec2 wholeBlocks = (encoded.size + 3) / 4 * 4;
    const Texture texture("a BC7 texture", wholeBlocks, GL_COMPRESSED_RGBA_BPTC_UNORM);
    glCompressedTextureSubImage2D(texture.name(), 0, 0, 0, wholeBlocks.x, wholeBlocks.y, texture.format(),
                                  static_cast<GLsizei>(encoded.blocks.size()), encoded.blocks.data());
    const ColorImage topFirst = texture.readColor();
    requireNoError("decoding BC7");
    ColorImage image(encoded.size);
    for (int y = 0; y < image.size.y; ++y) {
        std::copy_n(&topFirst.at(0, y), image.size.x, &image.at(0, image.size.y - 1 - y));
    }
    return image;
}

}  // namespace

std::vector<ColorImage> decodeBc7(const std::vector<Bc7Image>& images) {
    std::vector<ColorImage> decoded(images.size());
    std::ranges::transform(images, decoded.begin(), decodeBc7Image);
    return decoded;
}

}  // namespace penumbra::gl
