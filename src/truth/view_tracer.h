#pragma once

#include <functional>

#include "rays/ray_scene.h"
#include "truth/reference.h"

namespace penumbra {

// Finds what the camera sees once, and then its visibility with as many rays as are asked for.
class ViewTracer {
public:
    // Called from any core after each row, with the share done. False abandons the work and spoils the
    // result.
    using Monitor = std::function<bool(float)>;

    ViewTracer(const RayScene& scene, const View& view, const Monitor& monitor);

    // One ray is exact for a light of no size.
    int raysNeeded(int asked) const;
    Reference trace(int rays, const Monitor& monitor) const;

private:
    SurfacePoint surfaceThrough(glm::ivec2 pixel, int sample) const;

    const RayScene& scene_;
    View view_;
    Image<SurfacePoint> surfaces_;
    Image<std::uint8_t> scored_;
};

}  // namespace penumbra
