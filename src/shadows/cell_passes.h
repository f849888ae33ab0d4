#pragma once

#include <string>

#include "shadows/shadow_passes.h"

namespace penumbra {

// The passes of `adaptive` and `layered`, as techniques/adaptive.h draws them.
void drawByCells(ShadowPasses& shadow, const std::string& shader);

}  // namespace penumbra
