#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

int maskCellPixels(const Settings& settings) {
    switch (settings.technique.maskResolution) {
        case MaskResolution::Half:
            return 2;
        case MaskResolution::Quarter:
            return 4;
        case MaskResolution::Interleaved:
            break;
    }
    return 1;
}

gl::Defines maskDefines(const Settings& settings, gl::Defines more = {}) {
    more["CELL_PIXELS"] = std::to_string(maskCellPixels(settings));
    return more;
}

const gl::Texture& halfSizeMap(ShadowPasses& shadow) {
    return shadow.prepare(
        {.name = "small map", .shader = "shadows/half_size_map.frag", .defines = {{"WRITES_DEPTH", "0"}}},
        shadow.mapOver(2), shadow.settings().map.format == MapFormat::Packed ? GL_RGBA8 : GL_R32F);
}

const gl::Texture& searchPenumbrae(ShadowPasses& shadow) {
    const Settings& settings = shadow.settings();
    const gl::Texture& searched = shadow.prepare(
        {.name = "penumbra search",
         .shader = "shadows/penumbra_mask_search.frag",
         .inputs = {{"searchMap", settings.technique.smallSearchMap ? &halfSizeMap(shadow) : nullptr}},
         .defines = maskDefines(settings)},
        shadow.screenOver(std::max(maskCellPixels(settings), 2)), GL_RGBA8);
    if (settings.technique.maskResolution != MaskResolution::Interleaved) {
        return searched;
    }
    const auto masks = shadow.alternating("interleaved mask", settings.camera.size, GL_RGBA8);
    const auto distances = shadow.alternating("interleaved distances", settings.camera.size, GL_R32F);
    shadow.run({.name = "penumbra interleave",
                .shader = "shadows/penumbra_mask_interleave.frag",
                .inputs = {{"searched", &searched},
                           {"previousMask", &masks.previous},
                           {"previousDistances", &distances.previous}},
                .defines = maskDefines(settings)},
               {.colors = {&masks.current, &distances.current}});
    return masks.current;
}

struct MaskFilter {
    std::string name;
    bool maximum = false;
};

const gl::Texture& filterMask(ShadowPasses& shadow, const gl::Texture& mask, const MaskFilter& filter) {
    const auto along = [&](const gl::Texture& source, glm::ivec2 direction) -> const gl::Texture& {
        const gl::Texture& target =
            shadow.passes().target(filter.name + (direction.x != 0 ? " x" : " y"), mask.size(), GL_RGBA8);
        shadow.run({.name = filter.name,
                    .shader = "shadows/penumbra_mask_blur.frag",
                    .inputs = {{"source", &source}},
                    .uniforms = {{"direction", direction}},
                    .defines = maskDefines(shadow.settings(), {{"TAKE_MAXIMUM", gl::flag(filter.maximum)}})},
                   {.colors = {&target}});
        return target;
    };
    return along(along(mask, {1, 0}), {0, 1});
}

void drawPenumbraMask(ShadowPasses& shadow) {
    const Settings& settings = shadow.settings();
    const gl::Texture* mask = &searchPenumbrae(shadow);
    if (settings.technique.maxFilter) {
        mask = &filterMask(shadow, *mask, {.name = "penumbra max", .maximum = true});
    }
    if (settings.technique.maskBlur) {
        mask = &filterMask(shadow, *mask, {.name = "penumbra blur"});
    }
    shadow.shade({.name = "shadow mask",
                  .shader = "shadows/penumbra_mask.frag",
                  .inputs = {{"penumbraMask", mask, gl::Filter::Linear}},
                  .defines = maskDefines(settings)},
                 {.settle = {.name = "settle",
                             .shader = "shadows/penumbra_mask_settle.frag",
                             .inputs = {{"cellStates", mask}},
                             .defines = maskDefines(settings)},
                  .cells = mask,
                  .cellPixels = maskCellPixels(settings)});
}

}  // namespace

Technique penumbraMask() {
    return {.name = "penumbra-mask",
            .label = "Penumbra mask",
            .summary =
                "PCSS with its blocker search at a quarter of the resolution, then blurred (Sterna, 2018).",
            .reads = {"search-taps", "filter-taps", "pattern", "rotation", "far-tap-mips", "penumbra-curve",
                      "search-shape", "mask-resolution", "mask-blur", "kernel-scale", "unblocked",
                      "blur-by-distance", "depth-aware-blur", "max-filter", "small-search-map"},
            .draw = drawPenumbraMask};
}

}  // namespace penumbra::techniques
