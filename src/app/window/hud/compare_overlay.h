#pragma once

#include "app/window/session.h"

// What is drawn over the picture itself, to compare its sides.
namespace penumbra::hud {

// The divider, which can be dragged, and the name of each side on show.
void drawDivider(Session& session);

// The pixels around the pointer on each side, with the values of the middle one.
void drawMagnifier(const Session& session);

}  // namespace penumbra::hud
