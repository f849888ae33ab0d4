#pragma once

#include "scene/scene_draft.h"

namespace penumbra {

// Finds the meshes whose normals lie far from their faces, as when an exporter turns one and not the other.
// They lose those normals, and the draft gets one warning. Foliage keeps its own, since it is given such
// normals on purpose.
void dropStrayNormals(SceneDraft& draft);

}  // namespace penumbra
