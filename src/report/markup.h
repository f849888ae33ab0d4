#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/image.h"

namespace penumbra {

// Printable, and safe as text or in a quoted attribute of HTML and SVG.
std::string escaped(std::string_view text);

// One escaped paragraph of this class for each.
std::string paragraphs(const std::vector<std::string>& sentences, std::string_view style);

// A "data:" address that holds the image as a PNG.
std::string dataAddress(const ColorImage& image);

}  // namespace penumbra
