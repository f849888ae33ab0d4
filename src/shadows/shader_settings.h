#pragma once

#include <vector>

#include "gl/passes.h"
#include "settings/settings.h"

namespace penumbra {

// The settings as shaders see them. A switch or an integer is a macro (search-taps: SEARCH_TAPS), a choice
// one macro for each of its names (ROTATION_NONE, ROTATION_IGN...), and any number also a uniform
// (kernelScale).
struct ShaderSettings {
    gl::Defines defines;
    std::vector<gl::Uniform> uniforms;
};

ShaderSettings shaderSettings(const Settings& settings);

}  // namespace penumbra
