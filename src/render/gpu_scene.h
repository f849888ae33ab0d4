#pragma once

#include <map>

#include "geometry/geometry.h"
#include "geometry/ray_tree.h"
#include "render/ambient_light.h"
#include "scene/scene.h"

namespace penumbra {

// What every view of a scene shares on the GPU. The Scene must outlive it.
class GpuScene {
public:
    explicit GpuScene(const Scene& scene)
        : scene_(scene), geometry_(scene), rayTree_(scene), glassTree_(scene, SIZE_MAX, TreeOf::Glass) {}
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
    RayTree& rayTree() const { return rayTree_; }
    // Null if the scene has no glass.
    RayTree* glassTree() const {
        return geometry_.has(Coverage::Glass) || geometry_.has(Coverage::Frost) ? &glassTree_ : nullptr;
    }
    // It is traced for the first lit frame that needs it, unless it has been adopted.
    AmbientLight& ambient(Moment moment) const {
        const AmbientPose pose = ambientPoseFor(scene_, moment);
        return ambient_.contains(pose) ? ambient_.at(pose) : adopt(traceAmbient(scene_, pose));
    }
    AmbientLight& adopt(TracedAmbient&& traced) const {
        const AmbientPose pose = traced.pose;
        return ambient_.try_emplace(pose, std::move(traced)).first->second;
    }

private:
    const Scene& scene_;
    mutable Geometry geometry_;
    mutable RayTree rayTree_;
    mutable RayTree glassTree_;
    mutable std::map<AmbientPose, AmbientLight> ambient_;
};

}  // namespace penumbra
