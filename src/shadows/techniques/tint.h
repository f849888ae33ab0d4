#pragma once

#include "shadows/pass_list.h"

namespace penumbra {

// The passes that colour any technique's mask by the glass that its light has come through.
PassList declareTintPasses(const Settings& settings);

}  // namespace penumbra
