#include "shadows/shadow_passes.h"

namespace penumbra {
namespace {

template <typename Element>
std::vector<Element> joined(std::vector<Element> first, const std::vector<Element>& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

ShadowPass withDefines(ShadowPass pass, gl::Defines defines) {
    pass.defines.merge(defines);
    return pass;
}

}  // namespace

void ShadowPasses::run(const ShadowPass& pass, const gl::Attachments& output) {
    draw(pass, output, {});
}

void ShadowPasses::draw(const ShadowPass& pass, const gl::Attachments& output, const Tiles& tiles,
                        bool clears) {
    gl::ProgramRecipe recipe{.fragment = pass.shader, .defines = pass.defines, .prelude = pass.prelude};
    recipe.defines.insert(frame_.shaderSettings.defines.begin(), frame_.shaderSettings.defines.end());
    std::vector<gl::Input> inputs = joined(frame_.inputs, pass.inputs);
    std::vector<gl::Uniform> uniforms = joined(frame_.shaderSettings.uniforms, pass.uniforms);
    int triangles = 1;
    if (tiles.texture != nullptr) {
        recipe.vertex = "shadows/light_tiles.vert";
        inputs.push_back({"lightTiles", tiles.texture});
        uniforms.push_back(
            {"tileShare", static_cast<float>(tiles.pixels) / glm::vec2(settings().camera.size)});
        triangles = 2 * tiles.texture->size().x * tiles.texture->size().y;
    }
    passes_.use(recipe, inputs, uniforms);
    const auto timed = passes_.scope(pass.name, gl::PassKind::Shadow);
    passes_.attach(output);
    if (clears) {
        gl::clearDepth(1);
    }
    if (clears && tiles.texture != nullptr) {
        gl::clearColor(0, glm::vec4(0));
    }
    passes_.drawTriangles(triangles);
}

const gl::Texture& ShadowPasses::prepare(const ShadowPass& pass, glm::ivec2 size, GLenum format) {
    const gl::Texture& target = passes_.target(pass.name, size, format);
    run(pass, {.colors = {&target}});
    return target;
}

ShadowPasses::Alternating ShadowPasses::alternating(const std::string& name, glm::ivec2 size, GLenum format) {
    const gl::Texture& even = passes_.target(name + ", even frames", size, format);
    const gl::Texture& odd = passes_.target(name + ", odd frames", size, format);
    return history().phase % 2 == 0 ? Alternating{even, odd} : Alternating{odd, even};
}

void ShadowPasses::shade(const ShadowPass& pass, const EarlyOut& earlyOut) {
    if (settings().technique.checkerboard == Checkerboard::Off) {
        shadeUnsettled(pass, earlyOut, mask());
    } else {
        shadeCheckerboard(pass, earlyOut.settle);
    }
    if (settings().display.show == Show::Penumbra) {
        ShadowPass view = withDefines(pass, {{"DRAW_PENUMBRA", "1"}});
        view.name = "penumbra view";
        run(view, {.colors = {&penumbraView()}});
    }
}

ShadowPasses::Tiles ShadowPasses::findLightTiles(const EarlyOut& earlyOut) {
    if (earlyOut.cells == nullptr) {
        return {};
    }
    constexpr int tileCells = 8;
    const int pixels = tileCells * earlyOut.cellPixels;
    return {&prepare({.name = "light tiles",
                      .shader = "shadows/light_tiles.frag",
                      .inputs = {{"cells", earlyOut.cells}},
                      .defines = {{"TILE_CELLS", std::to_string(tileCells)}}},
                     screenOver(pixels), GL_R8),
            pixels};
}

// The depth test rejects settled pixels before they cost anything, which a branch does not on every renderer.
void ShadowPasses::shadeUnsettled(const ShadowPass& pass, const EarlyOut& earlyOut,
                                  const gl::Texture& target) {
    if (!settings().technique.earlyOut) {
        run(pass, {.colors = {&target}});
        return;
    }
    const Tiles tiles = findLightTiles(earlyOut);
    const gl::Attachments output{{&target},
                                 &passes_.target("settled pixels", target.size(), GL_DEPTH_COMPONENT16)};
    const gl::Enabled depthTest(GL_DEPTH_TEST);
    glDepthFunc(GL_LESS);
    draw(earlyOut.settle, output, tiles, true);
    draw(pass, output, tiles);
}

void ShadowPasses::shadeCheckerboard(const ShadowPass& pass, const ShadowPass& settle) {
    const glm::ivec2 halfWidth(screenOver(2).x, screenOver(1).y);
    const gl::Texture* packed = nullptr;
    const gl::Texture* previous = nullptr;
    if (settings().technique.checkerboard == Checkerboard::Temporal) {
        const Alternating targets = alternating("checkerboard", halfWidth, GL_R32UI);
        packed = &targets.current;
        previous = &targets.previous;
    } else {
        packed = &passes_.target("checkerboard", halfWidth, GL_R32UI);
    }
    const gl::Defines packing{{"DRAW_CHECKERBOARD", "1"}};
    shadeUnsettled(withDefines(pass, packing), {withDefines(settle, packing)}, *packed);
    const gl::Texture& pairs = prepare({.name = "upsample",
                                        .shader = "shadows/checkerboard_upsample.frag",
                                        .inputs = {{"packedMask", packed}, {"previousPackedMask", previous}}},
                                       halfWidth, GL_RG8);
    run({.name = "upsample", .shader = "shadows/checkerboard_unpack.frag", .inputs = {{"pairs", &pairs}}},
        {.colors = {&mask()}});
}

}  // namespace penumbra
