#pragma once

#include "render/ambient_light.h"
#include "scene/scene.h"
#include "shadows/geometry.h"

namespace penumbra {

// What every view of a scene shares on the GPU. It keeps no reference to the Scene.
struct GpuScene {
    explicit GpuScene(const Scene& scene) : origin(scene.origin), geometry(scene), ambient(scene) {}

    glm::dvec3 origin;
    Geometry geometry;
    mutable AmbientLight ambient;  // a cache, filled by the first lit frame
};

}  // namespace penumbra
