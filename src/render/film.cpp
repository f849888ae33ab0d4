#include "render/film.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "settings/view.h"

namespace penumbra {
namespace {

// Suits the scene's paint and not the view, so that a white model does not glare, a sooty one is not lost,
// and nothing changes as the camera or the light moves.
float exposureFor(glm::vec3 meanAlbedo) {
    const float albedo = luminanceOf(meanAlbedo);
    return 0.46F * std::pow(std::max(albedo, 0.22F), -0.7F);
}

// The mean brightness that the picture would have, in one texel.
const gl::Texture& meterPicture(gl::Passes& passes, const gl::Texture& radiance, float exposure) {
    constexpr int step = 10;
    const gl::Texture& samples = passes.target("exposure, samples", glm::ivec2(step * step), GL_RG16F);
    const gl::Texture& blocks = passes.target("exposure, blocks", glm::ivec2(step), GL_RG16F);
    const gl::Texture& mean = passes.target("exposure, mean", glm::ivec2(1), GL_RG16F);
    passes.run({.name = "exposure",
                .program = {"render/film/meter.frag"},
                .inputs = {{"radiance", &radiance}},
                .uniforms = {{"exposure", exposure}, {"sampleCount", glm::vec2(samples.size())}}},
               {.colors = {&samples}});
    for (const auto& [from, to] : {std::pair(&samples, &blocks), std::pair(&blocks, &mean)}) {
        passes.run({.name = "exposure",
                    .program = {"render/film/block_mean.frag"},
                    .inputs = {{"values", from}},
                    .uniforms = {{"blockSide", step}}},
                   {.colors = {to}});
    }
    return mean;
}

// `exposed` holds the radiance and its exposure. The pyramid ends at the same fraction of any picture.
const gl::Texture& drawBloom(gl::Passes& passes, gl::Pass exposed, glm::ivec2 size) {
    constexpr int fewestRows = 12;
    constexpr float widerBlursWeight = 0.85F;
    std::vector<const gl::Texture*> pyramid;
    do {
        size = (size + 1) / 2;
        pyramid.push_back(&passes.target(fmt::format("bloom {}", pyramid.size()), size, GL_R11F_G11F_B10F));
    } while (size.y >= 2 * fewestRows);
    exposed.name = "bloom";
    exposed.program.shader = "render/film/glare.frag";
    passes.run(exposed, {.colors = {pyramid.front()}});

    const auto blur = [&](std::size_t from, std::size_t to, float weight) {
        passes.run({.name = "bloom",
                    .program = {"render/film/bloom.frag"},
                    .inputs = {{"source", pyramid[from], gl::Filter::Linear}},
                    .uniforms = {{"targetSize", glm::vec2(pyramid[to]->size())}, {"weight", weight}}},
                   {.colors = {pyramid[to]}});
    };
    for (std::size_t level = 1; level < pyramid.size(); ++level) {
        blur(level - 1, level, 1);
    }
    const gl::Adding adding;
    for (std::size_t level = pyramid.size() - 1; level > 0; --level) {
        blur(level, level - 1, widerBlursWeight);
    }
    return *pyramid.front();
}

}  // namespace

const gl::Texture& developPicture(gl::Passes& passes, const FilmInputs& inputs) {
    constexpr float leastGain = 1.0F / 16;
    const DisplaySettings& display = inputs.display;
    const float exposure = exposureFor(inputs.meanAlbedo);
    const gl::Texture* brightness =
        display.autoExposure ? &meterPicture(passes, inputs.radiance, exposure) : nullptr;
    gl::Pass pass{
        .name = "tone mapping",
        .program = {"render/film/tone_mapping.frag", {{"AUTO_EXPOSURE", gl::flag(display.autoExposure)}}},
        .inputs = {{"radiance", &inputs.radiance}, {"meanBrightness", brightness}},
        .uniforms = {{"exposure", exposure * static_cast<float>(std::exp2(display.exposure))},
                     {"leastGain", inputs.mayBurnOut ? leastGain : 1.0F}}};
    const gl::Texture* bloom = display.bloom ? &drawBloom(passes, pass, inputs.radiance.size()) : nullptr;
    pass.program.defines["BLOOM"] = gl::flag(display.bloom);
    pass.inputs.push_back({"bloom", bloom, gl::Filter::Linear});
    const gl::Texture& picture = passes.target("lit", inputs.radiance.size(), GL_RGBA8);
    passes.run(pass, {.colors = {&picture}});
    return picture;
}

}  // namespace penumbra
