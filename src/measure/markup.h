#pragma once

#include <string>
#include <string_view>

#include "base/image.h"

namespace penumbra {

// Valid UTF-8 on one line: each control character becomes a space.
std::string oneLine(std::string_view text);

// As oneLine, and safe as text or in a quoted attribute of HTML and SVG.
std::string escaped(std::string_view text);

// A "data:" address that holds the image as a PNG.
std::string dataAddress(const ColorImage& image);

}  // namespace penumbra
