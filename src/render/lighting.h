#pragma once

#include "gl/passes.h"
#include "render/gbuffer.h"
#include "render/gpu_scene.h"
#include "settings/view.h"

namespace penumbra {

struct LightingInputs {
    const Settings& settings;
    const View& view;
    const GpuScene& scene;
    const GBuffer& gbuffer;
    const gl::Texture* arriving = nullptr;  // of the one light; see Transmission::draw()
    glm::vec2 jitter{0};
    const gl::Texture* directLight = nullptr;  // of a list of lights, which must be bound; see DirectLight
};

// Linear radiance, in which a white surface that faces the noon sun has about 3.
const gl::Texture& drawLighting(gl::Passes& passes, const LightingInputs& inputs);

}  // namespace penumbra
