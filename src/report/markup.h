#pragma once

#include <string>
#include <string_view>

#include "base/image.h"

namespace penumbra {

// Printable, and safe as text or in a quoted attribute of HTML and SVG.
std::string escaped(std::string_view text);

// A "data:" address that holds the image as a PNG.
std::string dataAddress(const ColorImage& image);

}  // namespace penumbra
