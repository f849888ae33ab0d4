#pragma once

#include "app/window/session.h"

namespace penumbra::hud {

// A ring around the lamp, or around those of a list, if it is in view. Dragging one moves its lamp across the
// view, and the wheel along it. While a light is being placed, a click anywhere adds it.
void drawLampHandles(Session& session);

}  // namespace penumbra::hud
