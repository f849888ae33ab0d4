#pragma once

#include "scene/scene_draft.h"

namespace penumbra {

// Perpendicular to the triangle and twice its area long.
glm::dvec3 areaVector(const SceneDraft& draft, const DraftTriangle& triangle);

// Gives every corner a unit normal, and turns round the triangles whose winding contradicts the file's
// normals. Every triangle must have an area.
void completeNormals(SceneDraft& draft);

}  // namespace penumbra
