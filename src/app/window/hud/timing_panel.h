#pragma once

#include "app/window/session.h"

namespace penumbra::hud {

float timingPanelWidth();

// The right panel: what the picture costs, and how wrong it is. It starts folded in a narrow window.
void drawTimingPanel(Session& session, double framesPerSecond);

}  // namespace penumbra::hud
