#include "render/direct_light.h"

#include "shadows/camera_uniforms.h"

namespace penumbra {

DirectLight::DirectLight(gl::Passes& passes, const Inputs& inputs) : passes_(passes), inputs_(inputs) {
    const glm::ivec2 size = inputs.view.camera.size;
    output_.colors = {&passes.target("sums of the lights", size, GL_RG32F)};
    if (inputs.show == Show::Lit || inputs.show == Show::Cascades) {
        output_.colors.push_back(&passes.target("direct light", size, GL_RGBA16F));
    } else if (inputs.show == Show::Transmittance) {
        output_.colors.push_back(&passes.target("sums of transmittance", size, GL_RGBA32F));
    }
    passes.attach(output_);
    const auto timed = passes.scope("direct light", gl::PassKind::Other);
    for (int color = 0; color < std::ssize(output_.colors); ++color) {
        gl::clearColor(color, glm::vec4(0));
    }
}

void DirectLight::add(const LightMask& mask) {
    const GBuffer& gbuffer = inputs_.gbuffer;
    const gl::Texture& arriving = inputs_.givenMask != nullptr ? *inputs_.givenMask : mask.arriving;
    gl::Pass pass{.name = "direct light",
                  .program = {"render/listed/add_light.frag",
                              {{"LIT", gl::flag(inputs_.show == Show::Lit)},
                               {"FALSE_COLOR", gl::flag(inputs_.show == Show::Cascades)},
                               {"COUNTS", gl::flag(inputs_.show == Show::Lights)},
                               {"TRANSMITTANCE", gl::flag(inputs_.show == Show::Transmittance)},
                               {"TRANSLUCENCY", gl::flag(gbuffer.translucencies != nullptr)},
                               {"COLORED_MASK", gl::flag(arriving.hasColor())}}},
                  .inputs = {{"cameraDepth", &gbuffer.depth},
                             {"faceNormals", &gbuffer.faceNormals},
                             {"shadingNormals", &gbuffer.shadingNormals},
                             {"albedos", &gbuffer.albedos},
                             {"finishes", &gbuffer.finishes},
                             {"translucencies", gbuffer.translucencies},
                             {"arrivingLight", &arriving},
                             {"shadowMask", &mask.visibility}},
                  .uniforms = gl::joined(cameraUniforms(inputs_.view.camera, inputs_.jitter),
                                         {{"lightIndex", mask.sun}})};
    const gl::Adding adding;
    if (mask.round == nullptr) {
        passes_.run(pass, output_);
    } else {
        mask.tiles->draw(passes_, std::move(pass), output_, {1, 1}, *mask.round, [this](int lamp) {
            passes_.set({"lightIndex", lamp});
        });
    }
}

const gl::Texture& DirectLight::drawFraction() {
    const gl::Texture& fraction = passes_.target("fraction of the direct light", sums().size(), GL_R32F);
    passes_.run({.name = "direct light",
                 .program = {"render/listed/fraction.frag"},
                 .inputs = {{"lightSums", &sums()}},
                 .uniforms = {{"unreached", inputs_.show == Show::Penumbra ? 0.0F : 1.0F}}},
                {.colors = {&fraction}});
    return fraction;
}

const gl::Texture& DirectLight::drawRadiance() {
    const Camera& camera = inputs_.view.camera;
    const auto lights = static_cast<GLsizei>(inputs_.view.lights.value().size());
    const gl::Adding adding;
    passes_.bindNoVertices();
    passes_.run({.name = "direct light",
                 .program = {.shader = "render/listed/lamp.frag", .vertex = "render/listed/lamp.vert"},
                 .inputs = {{"cameraDepth", &inputs_.gbuffer.depth}},
                 .uniforms = gl::joined(cameraUniforms(camera, inputs_.jitter),
                                        {{"clipFromWorld", camera.clipFromWorld(inputs_.jitter)},
                                         {"tanHalfFov", camera.tanHalfFov},
                                         {"pixelSize", 2.0F / glm::vec2(camera.size)}})},
                {.colors = {output_.colors.back()}}, {.submit = [lights](std::size_t) {
                    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, lights);
                }});
    return *output_.colors.back();
}

const gl::Texture& DirectLight::drawTransmittance() {
    const gl::Texture& image = passes_.target("transmittance", sums().size(), GL_RGBA8);
    passes_.run({.name = "view",
                 .program = {"render/listed/transmittance_view.frag"},
                 .inputs = {{"directLight", output_.colors.back()}}},
                {.colors = {&image}});
    return image;
}

const gl::Texture& DirectLight::drawFalseColors() {
    const gl::Texture& image = passes_.target("map view", sums().size(), GL_RGBA8);
    passes_.run({.name = "view",
                 .program = {"render/listed/false_color_view.frag"},
                 .inputs = {{"lightSums", &sums()}, {"directLight", output_.colors.back()}}},
                {.colors = {&image}});
    return image;
}

}  // namespace penumbra
