#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/image.h"

// DirectDraw Surface files. Only the finest level of the first picture is read. Each function throws Error,
// with the cause but no file name.
namespace penumbra {

bool isDds(std::string_view bytes);

// It has checked that the format is known, and that the file holds all of a picture of this size.
glm::ivec2 ddsSize(std::string_view bytes);

// Any format but BC7. One channel becomes grey.
ColorImage decodeDds(std::string_view bytes);

// BC7 is left to the OpenGL driver, which must have a decoder for it.
struct Bc7Image {
    glm::ivec2 size{0};
    std::string blocks;  // from the top row down
};

// Empty for a file of any other kind.
std::optional<Bc7Image> bc7ImageOf(std::string_view bytes);

}  // namespace penumbra
