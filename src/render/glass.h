#pragma once

#include "render/lighting.h"

namespace penumbra {

// Draws the scene's glass over the radiance of all that is solid.
void drawGlass(gl::Passes& passes, const LightingInputs& inputs, const gl::Texture& probeLight,
               const gl::Texture& radiance);

}  // namespace penumbra
