#pragma once

#include "settings/view.h"
#include "shadows/pass_runner.h"

// While nothing moves, each frame adds the hard shadow of one more point of the light to a running mean.
namespace penumbra {

inline constexpr int lastRefinedFrame = 256;

// Within the unit square. Any first few are evenly spread.
glm::vec2 refinementPointInSquare(int frame);
// The map's shift, in texels.
glm::vec2 refinementJitter(int frame);

// The map of that frame's point must be bound; `light` is the whole light.
void addToRefinedMean(PassRunner& host, const gl::Texture& mean, const Light& light, glm::vec3 point,
                      int frame);
// The last live mask, giving way to the mean as that gains frames.
const gl::Texture& fadeToRefinedMean(gl::Passes& passes, const gl::Texture& liveMask, const gl::Texture& mean,
                                     int frames);

}  // namespace penumbra
