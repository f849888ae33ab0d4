#pragma once

#include <optional>

#include "geometry/instances.h"

namespace penumbra {

// A copy of where the instances and their deformed vertices were at one moment, for motion vectors.
class LastPose {
public:
    // Adds the copies to `array`, as the attributes that shaders/render/gbuffer.vert declares.
    LastPose(const Instances& instances, const gl::Object& vertices, const gl::Object& array);

    bool holds(Moment moment) const { return moment_ == moment; }
    // The instances must have just been posed at this moment.
    void copy(const Instances& instances, const gl::Object& vertices, Moment moment);

private:
    gl::Object instances_;
    gl::Object vertices_;
    std::optional<Moment> moment_;
};

}  // namespace penumbra
