#pragma once

#include "scene/scene.h"
#include "shadows/geometry.h"

namespace penumbra {

// What every view of a scene shares on the GPU. It keeps no reference to the Scene.
struct GpuScene {
    explicit GpuScene(const Scene& scene) : origin(scene.origin), geometry(scene) {}

    glm::dvec3 origin;
    Geometry geometry;
};

}  // namespace penumbra
