#pragma once

#include "shadows/technique_list.h"

// Each of these is a declaration in this folder, a shader in shaders/techniques, and an entry of the list in
// technique_list.cpp.
namespace penumbra::techniques {

Technique hard();
Technique pcf();
Technique pcss();
Technique penumbraMask();
Technique minFilter();
Technique adaptive();
Technique layered();
Technique traced();
Technique hybrid();
Technique optimizedPcf();
Technique gradient();
Technique vsm();
Technique evsm();
Technique moments();
Technique marched();
Technique custom();
Technique reference();

}  // namespace penumbra::techniques
