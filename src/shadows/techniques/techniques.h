#pragma once

#include "shadows/shadow_passes.h"
#include "shadows/technique_list.h"

// Each of these is one file of this folder, and one entry of the list in technique_list.cpp.
namespace penumbra::techniques {

Technique hard();
Technique pcf();
Technique pcss();
Technique penumbraMask();
Technique minFilter();
Technique adaptive();
Technique layered();
Technique optimizedPcf();
Technique gradient();
Technique vsm();
Technique evsm();
Technique moments();
Technique marched();
Technique custom();

}  // namespace penumbra::techniques
