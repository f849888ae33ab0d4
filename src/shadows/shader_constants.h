#pragma once

#include "host/shadow_constants.h"
#include "settings/view.h"
#include "shadows/map_recipe.h"
#include "shadows/shadow_passes.h"

namespace penumbra {

using glsl::ShadowConstants;

ShadowConstants shaderConstants(const TechniqueSettings& bias, const MapRecipe& map, const LightSpace& space,
                                const Camera& previousCamera, const History& history);

}  // namespace penumbra
