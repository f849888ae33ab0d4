#include "render/debug_views.h"

#include <algorithm>
#include <array>
#include <string>

#include <fmt/format.h>
#include <stb_easy_font.h>

#include "shadows/camera_uniforms.h"

namespace penumbra {
namespace {

constexpr float errorFullScale = 0.5F;

void inkText(ColorImage& image, std::string text, int left, int top) {
    struct FontVertex {
        glm::vec3 position;
        Rgba8 color;
    };
    std::vector<std::array<FontVertex, 4>> quads(32 * text.size());
    quads.resize(stb_easy_font_print(static_cast<float>(left), static_cast<float>(top), text.data(), nullptr,
                                     quads.data(), static_cast<int>(quads.size() * sizeof(quads[0]))));
    for (const auto& quad : quads) {
        const glm::ivec2 low = quad[0].position;
        const glm::ivec2 high = glm::min(glm::ivec2(quad[2].position), image.size);
        for (int y = low.y; y < high.y; ++y) {
            for (int x = low.x; x < high.x; ++x) {
                image.at(x, image.size.y - 1 - y).r = 255;
            }
        }
    }
}

// In the channels that legend.glsl reads. The labels are spread evenly along the bar.
ColorImage drawLegend(const std::vector<std::string>& labels) {
    constexpr int margin = 5;
    ColorImage legend({220, 26}, Rgba8(0));
    const int barWidth = legend.size.x - 2 * margin;
    for (int y = 4; y < 10; ++y) {
        for (int x = 0; x < barWidth; ++x) {
            legend.at(margin + x, y) = Rgba8(0, 255, 255 * x / (barWidth - 1), 0);
        }
    }
    const int gaps = static_cast<int>(labels.size()) - 1;
    for (int i = 0; i <= gaps; ++i) {
        std::string label = labels[i];
        const int width = stb_easy_font_width(label.data());
        inkText(legend, label, margin + std::clamp(barWidth * i / gaps - width / 2, 0, barWidth - width), 4);
    }
    return legend;
}

const gl::Texture& drawWithLegend(gl::Passes& passes, gl::Pass pass, glm::ivec2 size,
                                  const ColorImage& picture) {
    const gl::Texture& legend = passes.target("legend", picture.size, GL_RGBA8);
    legend.upload(picture);
    // A thumbnail has no room for one.
    const bool fits = size.x >= picture.size.x && size.y >= 4 * picture.size.y;
    pass.inputs.push_back({"legend", &legend});
    pass.uniforms.push_back({"legendScale", fits ? std::max(1, std::min(size.x / 600, size.y / 340)) : 0});
    const gl::Texture& image = passes.target("image", size, GL_RGBA8);
    passes.run(pass, {.colors = {&image}});
    return image;
}

FloatImage markUnscored(const ReferenceImages& reference, glm::ivec2 size) {
    FloatImage marked(size, -3);
    if (reference.matches(size)) {
        std::ranges::transform(
            reference.visibility->pixels, reference.scored->pixels, marked.pixels.begin(),
            [](float truth, std::uint8_t scored) { return scored != 0 ? truth : -1 - truth; });
    }
    return marked;
}

const gl::Texture& drawMaskInColor(gl::Passes& passes, const gl::Texture& mask, gl::Pass pass) {
    const gl::Texture& image = passes.target("transmittance", mask.size(), GL_RGBA8);
    pass.name = "view";
    pass.program = {
        "render/transmittance_view.frag",
        {{"COLORED_MASK", gl::flag(mask.hasColor())}, {"TRANSLUCENCY", gl::flag(!pass.inputs.empty())}}};
    pass.inputs.push_back({"arrivingLight", &mask});
    passes.run(pass, {.colors = {&image}});
    return image;
}

}  // namespace

const gl::Texture& drawTransmittance(gl::Passes& passes, const gl::Texture& mask) {
    return drawMaskInColor(passes, mask, {});
}

const gl::Texture& drawTransmittance(gl::Passes& passes, const gl::Texture& arriving, const View& view,
                                     const GBuffer& gbuffer, glm::vec2 jitter) {
    if (gbuffer.translucencies == nullptr) {
        return drawTransmittance(passes, arriving);
    }
    const Light& light = view.light;
    const glm::vec4 place =
        light.kind == LightKind::Sun ? glm::vec4(light.towardLight, 0) : glm::vec4(light.position, 1);
    return drawMaskInColor(
        passes, arriving,
        {.inputs = {{"cameraDepth", &gbuffer.depth},
                    {"faceNormals", &gbuffer.faceNormals},
                    {"translucencies", gbuffer.translucencies}},
         .uniforms = gl::joined(cameraUniforms(view.camera, jitter), {{"lightPlace", place}})});
}

const gl::Texture& drawGrey(gl::Passes& passes, const gl::Texture& source) {
    const gl::Texture& image = passes.target("image", source.size(), GL_RGBA8);
    passes.run({.name = "view", .program = {"render/grey_view.frag"}, .inputs = {{"source", &source}}},
               {.colors = {&image}});
    return image;
}

const gl::Texture& drawError(gl::Passes& passes, const gl::Texture& visibility,
                             const ReferenceImages& reference) {
    static const ColorImage legend = drawLegend(
        {fmt::format("-{} too dark", errorFullScale), "0", fmt::format("too light +{}", errorFullScale)});
    const gl::Texture& truth = passes.target("scored reference", visibility.size(), GL_R32F);
    truth.upload(markUnscored(reference, truth.size()));
    return drawWithLegend(passes,
                          {.name = "view",
                           .program = {"render/error_view.frag"},
                           .inputs = {{"shadowMask", &visibility}, {"reference", &truth}},
                           .uniforms = {{"fullScale", errorFullScale}}},
                          truth.size(), legend);
}

const gl::Texture& drawCost(gl::Passes& passes, const gl::ReadCounter& counter) {
    static const ColorImage mapLegend = drawLegend({"1 read", "4", "16", "64", "256"});
    static const ColorImage rayLegend = drawLegend({"1 read", "8", "64", "512", "4096"});
    const bool castsRays = counter.counts().rays > 0;
    return drawWithLegend(passes,
                          {.name = "view",
                           .program = {"render/cost_view.frag"},
                           .inputs = {{"heat", &counter.heat()}},
                           .uniforms = {{"offScreenReads", static_cast<float>(counter.offScreenReads())},
                                        {"fullScale", castsRays ? 4096.0F : 256.0F}}},
                          counter.heat().size(), castsRays ? rayLegend : mapLegend);
}

const gl::Texture& drawLightCounts(gl::Passes& passes, const gl::Texture& counts) {
    static const ColorImage legend = drawLegend({"no light", "3", "15", "63"});
    return drawWithLegend(passes,
                          {.name = "view",
                           .program = {"render/listed/count_view.frag"},
                           .inputs = {{"lightSums", &counts}},
                           .uniforms = {{"fullScale", 63.0F}}},
                          counts.size(), legend);
}

}  // namespace penumbra
