#pragma once

#include "gl/passes.h"
#include "render/renderer.h"

namespace penumbra {

// A one-channel texture as linear grey.
const gl::Texture& drawGrey(gl::Passes& passes, const gl::Texture& source);

// The signed error as a heat map, with its legend.
const gl::Texture& drawError(gl::Passes& passes, const gl::Texture& visibility,
                             const ReferenceImages& reference);

// A heat map of the reads that each pixel has cost, with a legend.
const gl::Texture& drawCost(gl::Passes& passes, const gl::ReadCounter& counter);

// A heat map of the lights that reach each pixel, from their number in red, with a legend.
const gl::Texture& drawLightCounts(gl::Passes& passes, const gl::Texture& counts);

}  // namespace penumbra
