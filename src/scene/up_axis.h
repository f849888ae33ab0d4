#pragma once

#include <string_view>

#include "scene/scene_draft.h"

namespace penumbra {

// From the comments at the head of an OBJ.
UpHint exporterUpHint(std::string_view objText);

// Weighs the hint against the shape. Y is the format's custom, so Z needs good evidence.
bool looksZUp(const SceneDraft& draft);

}  // namespace penumbra
