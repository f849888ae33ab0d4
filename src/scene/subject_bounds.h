#pragma once

#include "scene/scene.h"

namespace penumbra {

// The bounds of what stands on the scene's ground, however far that ground stretches. If a clip has taken
// what moves far from what does not, they are those of the larger.
Bounds subjectBounds(const Scene& scene, Moment moment = {});

}  // namespace penumbra
