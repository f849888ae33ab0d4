#include <array>

#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

int maskCellPixels(const TechniqueSettings& settings) {
    return std::array{2, 4, 1}.at(static_cast<std::size_t>(settings.maskResolution));
}

gl::Defines maskDefines(const TechniqueSettings& settings, bool takeMaximum = false) {
    return {{"CELL_PIXELS", std::to_string(maskCellPixels(settings))},
            {"UNBLOCKED_RADIUS", settings.unblocked == Unblocked::One ? "1.0" : "0.0"},
            {"IGNORE_UNBLOCKED", gl::flag(settings.unblocked == Unblocked::Ignore)},
            {"DEPTH_AWARE_BLUR", gl::flag(settings.depthAwareBlur)},
            {"BLUR_BY_DISTANCE", gl::flag(settings.blurByDistance)},
            {"SMALL_SEARCH_MAP", gl::flag(settings.smallSearchMap)},
            {"TAKE_MAXIMUM", gl::flag(takeMaximum)}};
}

const gl::Texture& halfSizeMap(ShadowPasses& shadow) {
    return shadow.prepare({.name = "small map",
                           .shader = "host/half_size_map.frag",
                           .inputs = {{"sourceMap", &shadow.map()}},
                           .defines = {{"WRITES_DEPTH", "0"}}},
                          shadow.mapOver(2), shadow.map().format() == GL_RGBA8 ? GL_RGBA8 : GL_R32F);
}

const gl::Texture& searchPenumbrae(ShadowPasses& shadow) {
    const TechniqueSettings& settings = shadow.settings();
    // An interleaved mask renews the diagonal pixels of each 2x2 first.
    const gl::Uniform searchedPixel{
        "searchedPixel",
        std::array<glm::ivec2, 4>{{{0, 0}, {1, 1}, {0, 1}, {1, 0}}}.at(shadow.history().phase)};
    const gl::Texture& searched = shadow.prepare(
        {.name = "penumbra search",
         .shader = "passes/penumbra_mask_search.frag",
         .inputs = {{"smallSearchMap", settings.smallSearchMap ? &halfSizeMap(shadow) : nullptr}},
         .uniforms = {{"kernelScale", static_cast<float>(settings.kernelScale)}, searchedPixel},
         .defines = maskDefines(settings)},
        shadow.screenOver(std::max(maskCellPixels(settings), 2)), GL_RGBA16F);
    if (settings.maskResolution != MaskResolution::Interleaved) {
        return searched;
    }
    const auto masks = shadow.alternating("interleaved mask", shadow.screenOver(1), GL_RGBA16F);
    const auto distances = shadow.alternating("interleaved distances", shadow.screenOver(1), GL_R32F);
    shadow.run({.name = "penumbra interleave",
                .shader = "host/interleave_mask.frag",
                .inputs = {{"searched", &searched},
                           {"previousMask", &masks.previous},
                           {"previousDistances", &distances.previous}},
                .uniforms = {searchedPixel}},
               {.colors = {&masks.current, &distances.current}});
    return masks.current;
}

const gl::Texture& blurMask(ShadowPasses& shadow, const gl::Texture& mask, bool takeMaximum) {
    const std::string name = takeMaximum ? "penumbra max" : "penumbra blur";
    const auto along = [&](const gl::Texture& source, glm::ivec2 direction) -> const gl::Texture& {
        const gl::Texture& target =
            shadow.passes().target(name + (direction.x != 0 ? " x" : " y"), mask.size(), mask.format());
        shadow.run({.name = name,
                    .shader = "passes/penumbra_mask_blur.frag",
                    .inputs = {{"penumbraMask", &source}},
                    .uniforms = {{"direction", direction}},
                    .defines = maskDefines(shadow.settings(), takeMaximum)},
                   {.colors = {&target}});
        return target;
    };
    return along(along(mask, {1, 0}), {0, 1});
}

void drawPenumbraMask(ShadowPasses& shadow) {
    const gl::Texture* mask = &searchPenumbrae(shadow);
    if (shadow.settings().maxFilter) {
        mask = &blurMask(shadow, *mask, true);
    }
    if (shadow.settings().maskBlur) {
        mask = &blurMask(shadow, *mask, false);
    }
    shadow.shadeClassified({.shader = "passes/penumbra_mask.glsl",
                            .inputs = {{"penumbraMask", mask, gl::Filter::Linear}},
                            .defines = maskDefines(shadow.settings())});
}

}  // namespace

Technique penumbraMask() {
    return {
        .name = "penumbra-mask",
        .label = "Penumbra mask",
        .summary =
            "PCSS with its blocker search at a quarter of the resolution, then blurred (Sterna, 2018).",
        .reads = {"search-taps", "filter-taps", "pattern", "rotation", "far-tap-mips", "penumbra-curve",
                  "search-shape", "mask-resolution", "mask-blur", "kernel-scale", "unblocked",
                  "blur-by-distance", "depth-aware-blur", "max-filter", "small-search-map", "share-atlas"},
        .followsLight = true,
        .draw = drawPenumbraMask};
}

}  // namespace penumbra::techniques
