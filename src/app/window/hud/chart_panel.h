#pragma once

#include "app/window/session.h"

namespace penumbra::hud {

// The results of "Measure all" as error against cost. A click on a point or its label chooses that case.
void drawChartPanel(Session& session, float centerX, float width);
// The same for the tuner, while it runs and after.
void drawTunePanel(Session& session, float centerX, float width);

}  // namespace penumbra::hud
