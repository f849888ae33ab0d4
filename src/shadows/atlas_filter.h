#pragma once

#include <cstdint>
#include <string>

#include "shadows/shadow_passes.h"

namespace penumbra {

enum class AtlasFilter : std::uint8_t { Blur, Minimum };

// Filters a copy of the map in place, separably, over the same light-space radius in every cascade.
void filterAtlas(ShadowPasses& shadow, std::string_view name, const gl::Texture& atlas, AtlasFilter filter,
                 float radius);

}  // namespace penumbra
