#include "shadows/cell_passes.h"

#include "bindings.h"

namespace penumbra {

void drawByCells(ShadowPasses& shadow, const std::string& shader) {
    const GLenum radiusFormat = shadow.map().layers() > 1 ? GL_RGBA16F : GL_RG16F;
    const glm::ivec2 size = shadow.screenOver(TILE_PIXELS);
    const gl::Texture& classes =
        shadow.prepare({.name = "cell classes", .shader = "passes/cell_classify.frag"}, size, GL_RGBA32F);
    std::vector<gl::Input> inputs{{"cellStates"}, {"cellRadii"}, {"cellClasses", &classes}};
    for (const std::string step : {"search", "sample"}) {
        const std::string name = "cell " + step;
        const gl::Texture& states = shadow.passes().target(name + ": states", size, GL_RG8);
        const gl::Texture& radii = shadow.passes().target(name + ": radii", size, radiusFormat);
        shadow.run(
            {.name = name, .shader = shader, .inputs = inputs, .prelude = "passes/cell_" + step + ".frag"},
            {.colors = {&states, &radii}});
        inputs[0].texture = &states;
        inputs[1].texture = &radii;
    }
    const gl::Texture& resolved = shadow.prepare(
        {.name = "cell resolve", .shader = "passes/cell_resolve.frag", .inputs = inputs}, size, GL_RG8);
    inputs[0].texture = &resolved;
    inputs[0].filter = inputs[1].filter = gl::Filter::Linear;
    shadow.shadeClassified({.shader = shader, .inputs = inputs});
}

}  // namespace penumbra
