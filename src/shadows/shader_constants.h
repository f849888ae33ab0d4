#pragma once

#include "host/shadow_constants.h"
#include "shadows/shadow_map.h"
#include "shadows/shadow_passes.h"
#include "views/view.h"

namespace penumbra {

using glsl::ShadowConstants;

ShadowConstants shaderConstants(const Settings& settings, const Camera& camera, const Camera& previousCamera,
                                const ShadowMap& map, const History& history);

}  // namespace penumbra
