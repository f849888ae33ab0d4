#pragma once

#include "gl/shader_source.h"
#include "shadows/map_recipe.h"
#include "shadows/technique_list.h"

namespace penumbra {

// The macros that shaders/host reads. A technique's C++ file adds those of its own passes.
gl::Defines hostDefines(const Technique& technique, const TechniqueSettings& settings, const MapRecipe& map);

}  // namespace penumbra
