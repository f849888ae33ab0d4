#pragma once

#include "scene/scene.h"
#include "settings/view.h"

namespace penumbra {

// `settings` must hold an eye, a target and a sun direction. Throws UsageError when a target is where its eye
// or light is, and for a clip or a light that the scene lacks.
View resolveView(const Settings& settings, const Scene& scene);
Camera resolveCamera(const CameraSettings& settings, const Bounds& sceneBounds, glm::dvec3 sceneOrigin);

}  // namespace penumbra
