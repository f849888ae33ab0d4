#pragma once

#include <vector>

#include "gl/passes.h"
#include "settings/view.h"

namespace penumbra {

// The uniforms of shaders/render/daylight.glsl: the light's colour and the sky that goes with it.
gl::Defines daylightDefines(const View& view);
std::vector<gl::Uniform> daylightUniforms(const View& view);

}  // namespace penumbra
