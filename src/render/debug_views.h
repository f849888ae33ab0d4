#pragma once

#include "gl/passes.h"
#include "render/gbuffer.h"
#include "render/renderer.h"

namespace penumbra {

// A one-channel texture as linear grey.
const gl::Texture& drawGrey(gl::Passes& passes, const gl::Texture& source);

// A mask, in grey or in colour, as linear RGB.
const gl::Texture& drawTransmittance(gl::Passes& passes, const gl::Texture& mask);
// The same for the light that arrives from the view's one light, less what translucent surfaces hold back.
const gl::Texture& drawTransmittance(gl::Passes& passes, const gl::Texture& arriving, const View& view,
                                     const GBuffer& gbuffer, glm::vec2 jitter);

// The signed error as a heat map, with its legend.
const gl::Texture& drawError(gl::Passes& passes, const gl::Texture& visibility,
                             const ReferenceImages& reference);

// A heat map of the reads that each pixel has cost, with a legend.
const gl::Texture& drawCost(gl::Passes& passes, const gl::ReadCounter& counter);

// A heat map of the lights that reach each pixel, from their number in red, with a legend.
const gl::Texture& drawLightCounts(gl::Passes& passes, const gl::Texture& counts);

}  // namespace penumbra
