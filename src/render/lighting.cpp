#include "render/lighting.h"

#include "render/daylight.h"
#include "render/glass.h"
#include "shadows/camera_uniforms.h"

namespace penumbra {
namespace {

const gl::Texture& drawOcclusion(gl::Passes& passes, const GBuffer& gbuffer,
                                 const std::vector<gl::Uniform>& uniforms) {
    const glm::ivec2 halfSize = (gbuffer.depth.size() + 1) / 2;
    const gl::Texture& noisy = passes.target("ambient occlusion, noisy", halfSize, GL_RG16F);
    const gl::Texture& blurred = passes.target("ambient occlusion", halfSize, GL_RG16F);
    passes.run({.name = "ambient occlusion",
                .program = {"render/occlusion.frag"},
                .inputs = {{"cameraDepth", &gbuffer.depth}, {"shadingNormals", &gbuffer.shadingNormals}},
                .uniforms = uniforms},
               {.colors = {&noisy}});
    passes.run({.name = "ambient occlusion",
                .program = {"render/occlusion_blur.frag"},
                .inputs = {{"noisyOpenness", &noisy}}},
               {.colors = {&blurred}});
    return blurred;
}

const gl::Texture& drawProbeLight(gl::Passes& passes, const LightingInputs& inputs,
                                  const std::vector<gl::Uniform>& uniforms) {
    const gl::Texture& probes = inputs.scene.ambient(inputs.view.moment).probes(passes, inputs.view);
    const gl::Texture& blended =
        passes.target("ambient light", (inputs.view.camera.size + 1) / 2, GL_RGBA32UI);
    passes.run({.name = "ambient light",
                .program = {"render/ambient/blend.frag"},
                .inputs = {{"cameraDepth", &inputs.gbuffer.depth},
                           {"shadingNormals", &inputs.gbuffer.shadingNormals},
                           {"probes", &probes}},
                .uniforms = uniforms},
               {.colors = {&blended}});
    return blended;
}

// `pass` holds all that describes the surfaces and their ambient light.
const gl::Texture& drawReflections(gl::Passes& passes, gl::Pass pass, const gl::Texture& unreflected,
                                   const glm::mat4& clipFromWorld) {
    {
        const auto timed = passes.scope("reflections", gl::PassKind::Other);
        glGenerateTextureMipmap(unreflected.name());
    }
    pass.name = "reflections";
    pass.program.shader = "render/reflections.frag";
    pass.inputs.push_back({"unreflected", &unreflected, gl::Filter::Trilinear});
    pass.uniforms.push_back({"clipFromWorld", clipFromWorld});
    const gl::Texture& radiance = passes.target("radiance with reflections", unreflected.size(), GL_RGBA16F);
    passes.run(pass, {.colors = {&radiance}});
    return radiance;
}

}  // namespace

const gl::Texture& drawLighting(gl::Passes& passes, const LightingInputs& inputs) {
    const std::vector<gl::Uniform> camera = cameraUniforms(inputs.view.camera, inputs.jitter);
    const AmbientLight& ambient = inputs.scene.ambient(inputs.view.moment);
    std::vector<gl::Uniform> uniforms = gl::joined(camera, ambient.gridUniforms());
    const gl::Texture& probeLight = drawProbeLight(passes, inputs, uniforms);
    const std::vector<gl::Uniform> forOcclusion =
        gl::joined(camera, {{"probeSpacing", ambient.grid().probeSpacing}});
    const gl::Texture& openness = drawOcclusion(passes, inputs.gbuffer, forOcclusion);
    gl::Defines defines = daylightDefines(inputs.view);
    defines["EMISSION"] = gl::flag(inputs.gbuffer.emissions != nullptr);
    defines["TRANSLUCENCY"] = gl::flag(inputs.gbuffer.translucencies != nullptr);
    defines["COLORED_MASK"] = gl::flag(inputs.arriving != nullptr && inputs.arriving->hasColor());
    const gl::Pass ofSurfaces{.name = "lighting",
                              .program = {"render/lighting.frag", defines},
                              .inputs = {{"cameraDepth", &inputs.gbuffer.depth},
                                         {"shadingNormals", &inputs.gbuffer.shadingNormals},
                                         {"albedos", &inputs.gbuffer.albedos},
                                         {"finishes", &inputs.gbuffer.finishes},
                                         {"halfOpenness", &openness},
                                         {"halfProbes", &probeLight}},
                              .uniforms = gl::joined(uniforms, daylightUniforms(inputs.view))};
    gl::Pass lighting = ofSurfaces;
    lighting.inputs.insert(lighting.inputs.end(), {{"emissions", inputs.gbuffer.emissions},
                                                   {"faceNormals", &inputs.gbuffer.faceNormals},
                                                   {"translucencies", inputs.gbuffer.translucencies},
                                                   {"arrivingLight", inputs.arriving},
                                                   {"directLight", inputs.directLight}});

    const glm::ivec2 size = inputs.view.camera.size;
    const bool reflects = inputs.scene.geometryAt(passes, inputs.view.moment).materials().hasPolish();
    const gl::Texture& unreflected =
        passes.target("radiance", size, GL_RGBA16F, reflects ? gl::fullMipCount(size) : 1);
    passes.run(lighting, {.colors = {&unreflected}});
    const gl::Texture& radiance = reflects ? drawReflections(passes, ofSurfaces, unreflected,
                                                             inputs.view.camera.clipFromWorld(inputs.jitter))
                                           : unreflected;
    drawGlass(passes, inputs, probeLight, radiance);
    return radiance;
}

}  // namespace penumbra
