#pragma once

#include "lights/atlas_face.h"
#include "shadows/lights/atlas_slots.h"
#include "shadows/lights/lamp_survey.h"

// How large one face of a listed lamp should be, and where its layers are cut.
namespace penumbra {

// In texels, at the default --map-size. It is 0 if the camera sees nothing that the face does.
float wantedSide(const SurveyedLamp& lamp, const LampFace& face, const Camera& camera);

// Its layers depend on the still casters alone, so that they hold while other things move.
glsl::AtlasFace layOutFace(const SurveyedLamp& lamp, const LampFace& face, AtlasSlot slot,
                           glm::ivec2 atlasSize, bool layered);

// Tells the host where the face's casters and layers begin.
void describeDepths(const LampFace& face, const glsl::AtlasFace& laidOut, float lampUnit,
                    glsl::Cascade& cascade);

}  // namespace penumbra
