#include "shadows/cell_passes.h"

#include "bindings.h"

namespace penumbra {

void drawByCells(ShadowPasses& shadow, const std::string& searchShader, const std::string& filterShader) {
    const auto runOverCells = [&](const ShadowPass& pass) {
        const std::string name(pass.name);
        const gl::Texture& states =
            shadow.passes().target(name + ": states", shadow.screenOver(TILE_PIXELS), GL_RG8);
        const gl::Texture& radii = shadow.passes().target(name + ": radii", states.size(), GL_RGBA16F);
        shadow.run(pass, {.colors = {&states, &radii}});
        return std::vector<gl::Input>{{"cellStates", &states, gl::Filter::Linear}, {"cellRadii", &radii}};
    };
    const auto searched = runOverCells({.name = "cell search", .shader = searchShader});
    const auto resolved =
        runOverCells({.name = "cell resolve", .shader = "passes/cell_resolve.frag", .inputs = searched});
    shadow.shadeClassified({.shader = filterShader, .inputs = resolved});
}

}  // namespace penumbra
