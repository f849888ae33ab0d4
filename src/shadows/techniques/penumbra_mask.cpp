#include <algorithm>
#include <array>

#include "shadows/techniques/common_passes.h"
#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

int maskCellPixels(const TechniqueSettings& settings) {
    return std::array{2, 4, 1}.at(static_cast<std::size_t>(settings.maskResolution));
}

void addMaskSearch(Declaration& declared, const TechniqueSettings& settings) {
    ShadowPass search{
        .name = "search",
        .label = "penumbra search",
        .function = "searchPass",
        .size = {.divisor = glm::ivec2(std::max(maskCellPixels(settings), 2))},
        .outputs = {{"searched", TargetFormat::Rgba16f}},
        .looks = "Red is grainy bands along the shadows' edges, and brighter the farther the caster is."};
    if (settings.smallSearchMap) {
        declared.passes.push_back({.name = "small_map",
                                   .label = "small map",
                                   .function = "smallMapPass",
                                   .size = {.divisor = {2, 2}, .ofMap = true},
                                   .outputs = {{"smallMap", TargetFormat::R32f}},
                                   .looks = "It is the map at half its size."});
        search.inputs = {{"smallSearchMap", "smallMap"}};
    }
    declared.passes.push_back(search);
}

ShadowPass interleavingPass() {
    return {.name = "interleave",
            .label = "penumbra interleave",
            .function = "interleavePass",
            .inputs = {{"searchedMask", "searched"},
                       {.texture = "lastMask", .target = "interleaved", .ofLastFrame = true},
                       {.texture = "lastDistances", .target = "distances", .ofLastFrame = true}},
            .outputs = {{.target = "interleaved", .format = TargetFormat::Rgba16f, .withHistory = true},
                        {.target = "distances", .format = TargetFormat::R32f, .withHistory = true}},
            .looks = "The bands are at the screen's size. They are blocky until four frames have passed."};
}

Declaration declarePenumbraMask(const TechniqueSettings& settings) {
    const bool interleaved = settings.maskResolution == MaskResolution::Interleaved;
    Declaration declared{
        .source = "penumbra_mask.h",
        .needs = {.spreadScale = static_cast<float>(settings.kernelScale), .mayShareAtlas = true},
        .marginPixels =
            (settings.maxFilter ? 7 : 4) * maskCellPixels(settings),  // its filters' radii, and one cell
        .defines = {{"CELL_PIXELS", std::to_string(maskCellPixels(settings))},
                    {"INTERLEAVED", gl::flag(interleaved)},
                    {"UNBLOCKED_RADIUS", settings.unblocked == Unblocked::One ? "1.0" : "0.0"},
                    {"IGNORE_UNBLOCKED", gl::flag(settings.unblocked == Unblocked::Ignore)},
                    {"DEPTH_AWARE_BLUR", gl::flag(settings.depthAwareBlur)},
                    {"BLUR_BY_DISTANCE", gl::flag(settings.blurByDistance)},
                    {"SMALL_SEARCH_MAP", gl::flag(settings.smallSearchMap)}},
        .tunables = {{"kernelScale", settings.kernelScale,
                      "This widens the search, so that a blurred penumbra does not end abruptly."}},
        .classifies = true};
    addMaskSearch(declared, settings);
    if (interleaved) {
        declared.passes.push_back(interleavingPass());
    }
    declared.maskInputs = {{"penumbraMask", declared.passes.back().outputs.front().target, true}};
    if (settings.maxFilter) {
        addSeparableFilter(declared, {"max", "penumbra max", "blurPass", "penumbraMask",
                                      "The red bands are widened", ", true"});
    }
    if (settings.maskBlur) {
        addSeparableFilter(declared, {"blur", "penumbra blur", "blurPass", "penumbraMask",
                                      "The red bands are smooth", ", false"});
    }
    return declared;
}

}  // namespace

Technique penumbraMask() {
    return {.name = "penumbra-mask",
            .label = "Penumbra mask",
            .summary =
                "PCSS with its blocker search at a quarter of the resolution, then blurred (Sterna, 2018).",
            .reads = {"search-taps", "filter-taps", "pattern", "rotation", "far-tap-mips", "penumbra-curve",
                      "search-shape", "mask-resolution", "mask-blur", "kernel-scale", "unblocked",
                      "blur-by-distance", "depth-aware-blur", "max-filter", "small-search-map", "tile-list",
                      "share-atlas"},
            .followsLight = true,
            .declare = declarePenumbraMask};
}

}  // namespace penumbra::techniques
