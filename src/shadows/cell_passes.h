#pragma once

#include <string>

#include "shadows/shadow_passes.h"

namespace penumbra {

// The four passes of `adaptive` and `layered`: search each 4x4 cell of the screen, pool neighbouring cells,
// write those that this settles, and filter the pixels that are left.
void drawByCells(ShadowPasses& shadow, const std::string& searchShader, const std::string& filterShader);

}  // namespace penumbra
