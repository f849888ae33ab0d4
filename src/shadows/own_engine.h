#pragma once

#include "gl/programs.h"
#include "shadows/pass_list.h"

// Penumbra as one more engine that runs a list of passes.
namespace penumbra {

// The technique's, or those of the export that it names. Under a list of lights, they serve those of the
// settings' kind. Throws Error.
PassList passesOf(const Settings& settings, gl::Programs& programs);
// Those that tint its mask: the export's, if it has any.
PassList tintPassesOf(const Settings& settings, gl::Programs& programs);

// Its answers to shaders/host/conventions.h.
gl::Defines conventionsOf(const Settings& settings, bool searchBounds, bool motionVectors);

}  // namespace penumbra
