#pragma once

#include "base/image.h"

namespace penumbra {

// The image with an alpha of 0 in its holes, and of 255 elsewhere.
ColorImage withHardAlpha(ColorImage image, float cutoff);

// The width in texels that nine in ten of a cut-out's holes, and of its solid parts, keep within. It is small
// for a net, and large for foliage, which has wide gaps however fine its stems are.
float featureWidthOf(const ColorImage& image, float cutoff);

}  // namespace penumbra
