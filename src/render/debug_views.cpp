#include "render/debug_views.h"

#include <algorithm>
#include <array>
#include <string>

#include <fmt/format.h>
#include <stb_easy_font.h>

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

// In the channels that error_view.frag reads.
ColorImage drawLegend() {
    constexpr int margin = 5;
    ColorImage legend({220, 26}, Rgba8(0));
    const int barWidth = legend.size.x - 2 * margin;
    for (int y = 4; y < 10; ++y) {
        for (int x = 0; x < barWidth; ++x) {
            legend.at(margin + x, y) = Rgba8(0, 255, 255 * x / (barWidth - 1), 0);
        }
    }
    std::string tooLight = fmt::format("too light +{}", errorFullScale);
    inkText(legend, fmt::format("-{} too dark", errorFullScale), margin, 4);
    inkText(legend, "0", legend.size.x / 2 - 2, 4);
    inkText(legend, tooLight, legend.size.x - margin - stb_easy_font_width(tooLight.data()), 4);
    return legend;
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

}  // namespace

const gl::Texture& drawGrey(gl::Passes& passes, const gl::Texture& source) {
    const gl::Texture& image = passes.target("image", source.size(), GL_RGBA8);
    passes.run({.name = "view",
                .shader = "render/grey_view.frag",
                .inputs = {{"source", &source}},
                .output = {.colors = {&image}}});
    return image;
}

const gl::Texture& drawError(gl::Passes& passes, const gl::Texture& visibility,
                             const ReferenceImages& reference) {
    static const ColorImage legendImage = drawLegend();
    const glm::ivec2 size = visibility.size();
    const gl::Texture& legend = passes.target("error legend", legendImage.size, GL_RGBA8);
    legend.upload(legendImage);
    const gl::Texture& truth = passes.target("scored reference", size, GL_R32F);
    truth.upload(markUnscored(reference, size));

    // A thumbnail has no room for a legend.
    const bool fits = size.x >= legendImage.size.x && size.y >= 4 * legendImage.size.y;
    const gl::Texture& image = passes.target("image", size, GL_RGBA8);
    passes.run({.name = "view",
                .shader = "render/error_view.frag",
                .inputs = {{"shadowMask", &visibility}, {"reference", &truth}, {"legend", &legend}},
                .uniforms = {{"legendScale", fits ? std::max(1, std::min(size.x / 600, size.y / 340)) : 0},
                             {"fullScale", errorFullScale}},
                .output = {.colors = {&image}}});
    return image;
}

}  // namespace penumbra
