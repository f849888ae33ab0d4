#include "render/lighting.h"

namespace penumbra {

const gl::Texture& drawLighting(gl::Passes& passes, const LightingInputs& inputs) {
    const gl::Texture& image = passes.target("image", inputs.view.camera.size, GL_RGBA8);
    passes.run({.name = "lighting",
                .shader = "render/lighting.frag",
                .inputs = {{"cameraDepth", &inputs.gbuffer.depth},
                           {"shadingNormals", &inputs.gbuffer.shadingNormals},
                           {"albedos", &inputs.gbuffer.albedos},
                           {"shadowMask", &inputs.visibility}},
                .uniforms = {{"towardLight", inputs.view.light.towardLight}},
                .output = {.colors = {&image}}});
    return image;
}

}  // namespace penumbra
