#pragma once

#include "base/image.h"

// An MTL file names a map of heights and a map of normals with the same word.
namespace penumbra {

bool holdsNormals(const ColorImage& image);

// The image repeats, and white stands above black by a two-hundredth of its width.
ColorImage normalsFromHeights(const ColorImage& heights);

}  // namespace penumbra
