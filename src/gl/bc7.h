#pragma once

#include <vector>

#include "base/dds.h"

namespace penumbra::gl {

// With the current context's decoder, which OpenGL has required since 4.2. Throws Error.
std::vector<ColorImage> decodeBc7(const std::vector<Bc7Image>& images);

}  // namespace penumbra::gl
