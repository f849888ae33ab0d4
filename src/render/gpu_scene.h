#pragma once

#include <optional>

#include "geometry/geometry.h"
#include "render/ambient_light.h"
#include "scene/scene.h"

namespace penumbra {

// What every view of a scene shares on the GPU. The Scene must outlive it.
class GpuScene {
public:
    explicit GpuScene(const Scene& scene) : scene_(scene), geometry_(scene) {}
    explicit GpuScene(Scene&&) = delete;

    const Scene& scene() const { return scene_; }
    bool hasMovers() const { return geometry_.instances().anyMoves(); }
    // Until it is asked for at another moment.
    const Geometry& geometryAt(gl::Passes& passes, Moment moment) const {
        geometry_.pose(passes, moment);
        return geometry_;
    }
    // The same, and its moving surfaces know where they were at `last`.
    const Geometry& geometryMoving(gl::Passes& passes, Moment last, Moment moment) const {
        geometry_.rememberPose(passes, last);
        return geometryAt(passes, moment);
    }
    // Traced for the first lit frame.
    AmbientLight& ambient() const { return ambient_ ? *ambient_ : ambient_.emplace(scene_); }

private:
    const Scene& scene_;
    mutable Geometry geometry_;
    mutable std::optional<AmbientLight> ambient_;
};

}  // namespace penumbra
