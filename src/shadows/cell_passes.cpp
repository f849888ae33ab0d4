#include "shadows/cell_passes.h"

namespace penumbra {

void drawByCells(ShadowPasses& shadow, const std::string& searchShader, const std::string& filterShader) {
    constexpr int cellPixels = 4;
    const gl::Defines defines{{"CELL_PIXELS", std::to_string(cellPixels)}};
    const auto cells = [&](std::string_view name, GLenum format) {
        return &shadow.passes().target(name, shadow.screenOver(cellPixels), format);
    };

    const gl::Texture* states = cells("cell states", GL_RG8);
    const gl::Texture* radii = cells("cell radii", GL_RGBA8);
    shadow.run({.name = "cell search", .shader = searchShader, .defines = defines},
               {.colors = {states, radii}});

    const gl::Texture* resolved = cells("resolved cells", GL_RGBA8);
    const gl::Texture* pooled = cells("pooled radii", GL_RGBA8);
    shadow.run({.name = "cell resolve",
                .shader = "shadows/adaptive_resolve.frag",
                .inputs = {{"cellStates", states}, {"cellRadii", radii}},
                .defines = defines},
               {.colors = {resolved, pooled}});

    shadow.shade({.name = "shadow mask",
                  .shader = filterShader,
                  .inputs = {{"pooledRadii", pooled}},
                  .defines = defines},
                 {.settle = {.name = "settle",
                             .shader = "shadows/adaptive_settle.frag",
                             .inputs = {{"resolvedCells", resolved},
                                        {"resolvedCellsLinear", resolved, gl::Filter::Linear}},
                             .defines = defines},
                  .cells = resolved,
                  .cellPixels = cellPixels});
}

}  // namespace penumbra
