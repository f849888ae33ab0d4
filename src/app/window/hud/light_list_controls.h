#pragma once

#include "app/window/session.h"

namespace penumbra::hud {

// The choice between one light, the scene's lights and a list of the user's.
void lightSourceControl(Session& session);
// The list, and the controls of the light that is selected in it.
void lightListControls(Session& session);

}  // namespace penumbra::hud
