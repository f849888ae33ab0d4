#pragma once

#include "app/launch.h"

namespace penumbra {

// Runs the demo until it is closed, and returns the exit status. Throws Error when the window cannot be made
// or its first scene does not load.
int runWindow(const Launch& launch);

}  // namespace penumbra
