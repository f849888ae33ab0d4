#pragma once

#include "atrium/pen.h"

// Each stands at the pen's origin; another seed grows another plant.
namespace penumbra::atrium {

void addPalmInVase(const Pen& pen, Finish vase, int seed);
void addOrangeTree(const Pen& pen, int seed);
// Spills over a rail that runs along x, and hangs on its +z side.
void addCreeper(const Pen& pen, int seed);

}  // namespace penumbra::atrium
