#include "render/lighting.h"

#include <algorithm>
#include <cmath>

#include "render/daylight.h"
#include "shadows/camera_uniforms.h"

namespace penumbra {
namespace {

// Suits the scene's paint and not the view, so that a white model does not glare, a sooty one is not lost,
// and nothing changes as the camera or the light moves.
float exposureFor(const AmbientLight& ambient) {
    const float albedo = luminanceOf(ambient.grid().meanAlbedo);
    return 0.46F * std::pow(std::max(albedo, 0.22F), -0.7F);
}

// The mean brightness that `lighting` would give the picture, in one texel.
const gl::Texture& meterPicture(gl::Passes& passes, gl::Pass lighting, float exposure) {
    constexpr int step = 10;
    const gl::Texture& samples = passes.target("exposure, samples", glm::ivec2(step * step), GL_R16F);
    const gl::Texture& blocks = passes.target("exposure, blocks", glm::ivec2(step), GL_R16F);
    const gl::Texture& mean = passes.target("exposure, mean", glm::ivec2(1), GL_R16F);
    lighting.name = "exposure";
    lighting.program.shader = "render/meter.frag";
    lighting.uniforms.push_back({"exposure", exposure});
    lighting.uniforms.push_back({"sampleCount", glm::vec2(samples.size())});
    passes.run(lighting, {.colors = {&samples}});
    for (const auto& [from, to] : {std::pair(&samples, &blocks), std::pair(&blocks, &mean)}) {
        passes.run({.name = "exposure",
                    .program = {"render/block_mean.frag"},
                    .inputs = {{"values", from}},
                    .uniforms = {{"blockSide", step}}},
                   {.colors = {to}});
    }
    return mean;
}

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

void drawGlass(gl::Passes& passes, const LightingInputs& inputs, const gl::Texture& picture) {
    const Geometry& geometry = inputs.scene.geometryAt(passes, inputs.view.moment);
    const glm::mat4 clipFromWorld = inputs.view.camera.clipFromWorld(inputs.jitter);
    for (const SurfaceGroup& group : geometry.surfaceGroups()) {
        if (group.coverage != Coverage::Glass) {
            continue;
        }
        gl::Defines defines = daylightDefines(inputs.view);
        defines["INSTANCED"] = gl::flag(group.instanced);
        defines["MOTION_VECTORS"] = defines["MOVING"] = gl::flag(false);
        passes.use(
            {.program = {.shader = "render/glass.frag", .defines = defines, .vertex = "render/gbuffer.vert"},
             .uniforms = gl::joined(daylightUniforms(inputs.view),
                                    {{"eye", inputs.view.camera.eye}, {"clipFromWorld", clipFromWorld}})});
        const VisibleSurfaces visible = geometry.cull(group, clipFromWorld);
        passes.attach({{&picture}, &inputs.gbuffer.depth});
        const auto timed = passes.scope("glass", gl::PassKind::Other);
        const gl::Enabled depthTest(GL_DEPTH_TEST);
        const gl::Enabled blending(GL_BLEND);
        glDepthFunc(GL_GREATER);
        glBlendFunc(GL_ONE, GL_SRC1_COLOR);
        glDepthMask(GL_FALSE);
        geometry.drawSurfaces(visible);
        glDepthMask(GL_TRUE);
        glBlendFunc(GL_ONE, GL_ZERO);  // even unused, a second source forbids several outputs
    }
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
    gl::Pass lighting{.name = "lighting",
                      .program = {"render/lighting.frag", defines},
                      .inputs = {{"cameraDepth", &inputs.gbuffer.depth},
                                 {"shadingNormals", &inputs.gbuffer.shadingNormals},
                                 {"albedos", &inputs.gbuffer.albedos},
                                 {"emissions", inputs.gbuffer.emissions},
                                 {"shadowMask", &inputs.visibility},
                                 {"directLight", inputs.directLight},
                                 {"halfOpenness", &openness},
                                 {"halfProbes", &probeLight}},
                      .uniforms = gl::joined(uniforms, daylightUniforms(inputs.view))};
    const DisplaySettings& display = inputs.settings.display;
    const float exposure = exposureFor(ambient);
    const gl::Texture* brightness =
        display.autoExposure ? &meterPicture(passes, lighting, exposure) : nullptr;
    lighting.program.defines["AUTO_EXPOSURE"] = gl::flag(display.autoExposure);
    lighting.inputs.push_back({"meanBrightness", brightness});
    lighting.uniforms.push_back({"exposure", exposure * static_cast<float>(std::exp2(display.exposure))});
    const gl::Texture& lit = passes.target("lit", inputs.view.camera.size, GL_RGBA8);
    passes.run(lighting, {.colors = {&lit}});
    drawGlass(passes, inputs, lit);
    return lit;
}

}  // namespace penumbra
