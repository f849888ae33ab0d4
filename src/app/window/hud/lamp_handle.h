#pragma once

#include "app/window/session.h"

namespace penumbra::hud {

// A ring around the lamp, if it is in view. Dragging it moves the lamp across the view, and the wheel along
// it.
void drawLampHandle(Session& session);

}  // namespace penumbra::hud
