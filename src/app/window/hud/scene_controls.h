#pragma once

#include "app/window/session.h"

// Controls for what a scene brings of its own. Each draws nothing if it brings none.
namespace penumbra::hud {

void animationControls(Session& session);
// What the program chose for this scene and still holds, each with a button that undoes it.
void guessControls(Session& session);
void sceneLightControl(Session& session);

}  // namespace penumbra::hud
