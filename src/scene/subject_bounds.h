#pragma once

#include "scene/scene.h"

namespace penumbra {

// The bounds of what stands on the scene's ground, however far that ground stretches.
Bounds subjectBounds(const Scene& scene);

}  // namespace penumbra
