#pragma once

#include "base/image.h"
#include "settings/view.h"

namespace penumbra {

// What a renderer drew for one camera. `depth` is Camera::nearDistance / distance, and 0 for the sky.
struct SeenFrame {
    Camera camera;
    FloatImage visibility;
    FloatImage depth;
    glm::vec2 depthJitter{0};  // each depth is that of a place this many pixels from its pixel's centre
};

// The settings for a step along the camera path that starts at `start`, where `first` was drawn. The camera
// drifts right and forward and turns left, by a few pixels a step whatever the scene's scale.
Settings alongSwimmingPath(const Settings& start, const SeenFrame& first, int step);

// The mean absolute change of visibility at the surface points that consecutive frames both see.
class SwimmingMeter {
public:
    void add(const SeenFrame& before, const SeenFrame& after);
    double value() const;

private:
    double changes_ = 0;
    double weights_ = 0;
};

}  // namespace penumbra
