#pragma once

#include <filesystem>
#include <string>

#include "truth/reference.h"

// Another renderer's picture of visibility.
namespace penumbra {

struct MaskEncoding {
    bool srgb = false;
    bool inverted = false;
    bool flipped = false;
};

// Its values as they are stored, from 0 to 1. They come from the one channel that holds the mask, or from the
// luma of several. Throws Error, naming the file.
FloatImage readMaskPicture(const std::filesystem::path& file);

FloatImage visibilityOf(const FloatImage& picture, MaskEncoding encoding);

// As a camera of the same vertical field of view would draw it at this size. What it does not show is lit.
FloatImage resizedMask(const FloatImage& mask, glm::ivec2 size);

// A sentence if the picture is all one value; otherwise empty.
std::string flatMaskRemark(const FloatImage& picture);

// A sentence if another encoding, a mirror or a small shift would fit far better; otherwise empty.
std::string setUpAdvice(const FloatImage& picture, MaskEncoding encoding, const Reference& reference);

}  // namespace penumbra
