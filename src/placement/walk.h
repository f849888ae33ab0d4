#pragma once

#include <vector>

#include "settings/settings.h"

namespace penumbra {

// A camera path, in the scene file's coordinates.
struct Walk {
    struct Key {
        double seconds = 0;
        glm::dvec3 eye{0};
        glm::dvec3 target{0, 0, -1};
        double fov = CameraSettings().fov;

        bool operator==(const Key&) const = default;
    };

    std::vector<Key> keys;  // at least two, at rising times

    double duration() const { return keys.back().seconds; }
    // The eye moves straight from key to key, and the gaze turns evenly. Before the first key and after the
    // last, the camera stands still.
    void place(CameraSettings& camera, double seconds) const;
};

}  // namespace penumbra
