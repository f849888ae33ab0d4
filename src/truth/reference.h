#pragma once

#include <cstdint>
#include <functional>

#include "base/image.h"
#include "scene/scene.h"
#include "settings/view.h"

namespace penumbra {

// The light's true visibility, found by rays alone. It is that at each pixel's centre, or for an antialiased
// camera the mean over the pixel.
struct Reference {
    FloatImage visibility;  // 0 dark to 1 lit; the sky is 1
    // 1 where error counts: the pixel faces the light and lies on no silhouette, crease or cut-out.
    Image<std::uint8_t> scored;
    int rays = 0;  // a pixel
    // For lighting: the fraction of each channel's direct light that arrives, on either side of a translucent
    // surface. It is empty where the visibility says as much.
    Image<glm::vec4> colored;
    // Visibility times the colour that glass and translucent surfaces let through. It is empty without those.
    Image<glm::vec4> transmittance;
};

// Traces on all cores. `progress` is called with 0 to 1 from any of them, one call at a time.
Reference traceReference(const Scene& scene, const View& view, int rays,
                         const std::function<void(float)>& progress = {});

}  // namespace penumbra
