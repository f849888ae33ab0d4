#pragma once

#include "shadows/map/caster_pass.h"

namespace penumbra {

// The map that most engines have. Each cascade is a square around the sphere that holds its slice of the
// view, snapped to its texels, and the CPU leaves out the meshes that lie outside it. A lamp has fixed faces.
// This writes the constants, and with `redraw` it also draws the map.
void updatePlainMap(const MapFrame& frame, const MapTargets& targets, bool redraw);

}  // namespace penumbra
