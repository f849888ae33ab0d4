#pragma once

#include "scene/scene.h"

namespace penumbra {

// Puts a wide grey square under the scene, for a lone object to cast on.
void addGround(Scene& scene);

}  // namespace penumbra
