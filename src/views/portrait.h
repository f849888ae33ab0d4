#pragma once

#include <optional>
#include <vector>

#include "views/scout.h"

namespace penumbra {

// Cameras that show a scene's subject whole, from outside.
class Portrait {
public:
    // A scene that is `staged` has a floor of its own, and perhaps a backdrop, which need not be in the
    // frame.
    Portrait(const Scout& scout, bool staged);

    const Bounds& framedBox() const { return focus_; }
    // The angles are in degrees.
    Viewpoint from(const std::string& name, float azimuth, float elevation) const;
    // A flat subject is seen from higher up.
    float usualElevation() const;
    // For a clip that takes its subject out of the `front` view, though not so far as to make a speck of it.
    std::optional<Viewpoint> ofWholeClip(const Viewpoint& front) const;

private:
    const Scout& scout_;
    Bounds focus_;
    std::vector<glm::vec3> outline_;
    std::vector<glm::vec3> inPlay_;  // the outline, and where the clip takes it
    Bounds swept_;
};

}  // namespace penumbra
