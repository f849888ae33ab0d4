#pragma once

#include "gl/passes.h"
#include "settings/settings.h"

namespace penumbra {

struct FilmInputs {
    const gl::Texture& radiance;
    const DisplaySettings& display;
    glm::vec3 meanAlbedo{0};  // of the scene
    bool mayBurnOut = false;  // the lights' strength is a file's, and not ours
};

// Exposure, bloom and tone mapping. Returns the picture before anti-aliasing, as RGBA8 with luma in its
// alpha.
const gl::Texture& developPicture(gl::Passes& passes, const FilmInputs& inputs);

}  // namespace penumbra
