#include "shadows/host_passes.h"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "bindings.h"
#include "shadows/sample_patterns.h"

namespace penumbra {
namespace {

constexpr const char* maskSource = "host/passes/mask.h";
constexpr PassSize halfWidth{.divisor = {2, 1}};

// Compiled in, so that an unrolled loop reads no memory for its offsets. Vogel's spiral needs no table.
void definePattern(gl::Defines& defines, const std::string& kind, Pattern pattern, int count) {
    if (pattern != Pattern::Vogel) {
        const std::vector<glm::vec2> points = samplePattern(pattern, count);
        std::string list;
        for (const glm::vec2 point : points) {
            list += fmt::format("{}vec2({:.5f}, {:.5f})", list.empty() ? "" : ", ", point.x, point.y);
        }
        defines[kind + "_POINTS"] = "{" + list + "}";
        count = static_cast<int>(points.size());
    }
    defines[kind + "_TAPS"] = std::to_string(count);
}

gl::Defines hostDefines(const Declaration& declared, const Settings& all) {
    const TechniqueSettings& settings = all.technique;
    const bool classified = declared.classifies && settings.earlyOut;
    gl::Defines defines{
        {"BLEND_CASCADES", gl::flag(declared.blendsCascades && all.light.kind == LightKind::Sun)},
        {"NORMAL_OFFSET", gl::flag(settings.biasNormal > 0)},
        {"RECEIVER_PLANE", gl::flag(settings.receiverPlane)},
        {"CONTACT_TRACE", gl::flag(settings.contactTrace)},
        {"TERMINATOR_DITHER", gl::flag(settings.terminatorDither)},
        {"EARLY_OUT", gl::flag(settings.earlyOut)},
        {"CLASSIFIED", gl::flag(classified)},
        {"TILE_LIST", gl::flag(classified && settings.tileList)},
        {"CHECKERBOARD", gl::flag(settings.checkerboard != Checkerboard::Off)},
        {"TEMPORAL_CHECKERBOARD", gl::flag(settings.checkerboard == Checkerboard::Temporal)},
        {"CONE_SEARCH", gl::flag(settings.searchShape == SearchShape::Cone)},
        {"STERNA_CURVE", gl::flag(settings.penumbraCurve == PenumbraCurve::Sterna)},
        {"TABLED_PATTERN", gl::flag(settings.pattern != Pattern::Vogel)},
        {"TEMPORAL_NOISE", gl::flag(all.display.taa && settings.rotation != Rotation::None)},
        {"ROTATION_IGN", gl::flag(settings.rotation == Rotation::Gradient)},
        {"ROTATION_TEXTURE", gl::flag(settings.rotation == Rotation::Texture)},
        {"ROTATION_WORLD", gl::flag(settings.rotation == Rotation::World)}};
    definePattern(defines, "SEARCH", settings.pattern, settings.searchTaps);
    definePattern(defines, "FILTER", settings.pattern, settings.filterTaps);
    return defines;
}

std::vector<Tunable> biases(const TechniqueSettings& settings, int kernelTexels) {
    return {{"constantBiasTexels", settings.biasConstant, "Every receiver moves this far toward the light."},
            {"slopeBiasTexels", settings.biasSlope,
             "It also moves by what its own plane rises over this many texels."},
            {"maxBiasSlope", settings.biasSlopeCap, "No plane counts as steeper than this tangent."},
            {"coneBias", settings.biasCone,
             "The bias for each unit that a tap lies from its kernel's centre, so that hollows do not shade "
             "themselves."},
            {"normalOffsetTexels", settings.biasNormal * kernelTexels,
             "A receiver that the light grazes is lifted this far off its surface."}};
}

MapNeeds withHostsNeeds(MapNeeds needs, const Settings& all) {
    const TechniqueSettings& settings = all.technique;
    // Leaving the ground out would hide what less bias does to it.
    needs.keepsGround = needs.keepsGround || !settings.receiverPlane || settings.biasSlope < 1;
    needs.secondLevel = settings.farTapMips;
    needs.format = needs.layered ? MapFormat::Depth16 : all.map.format;
    if (all.light.list.isOn()) {
        needs.format = std::min(needs.format, MapFormat::Depth32);  // the atlas is never a colour target
    }
    if (settings.penumbraCurve == PenumbraCurve::Sterna) {
        needs.kernelFraction = 1;
    }
    return needs;
}

ShadowPass plainMaskPass(const std::vector<PassInput>& inputs) {
    return {.name = "mask",
            .label = "shadow mask",
            .function = "maskPass",
            .source = maskSource,
            .inputs = inputs,
            .outputs = {{std::string(maskTarget)}},
            .looks =
                "It is white in the light and on the sky, and black in shadow and on faces that turn from "
                "the light."};
}

// `output` is the mask, or the checkerboard.
std::vector<ShadowPass> tileListPasses(const std::vector<PassInput>& inputs, const PassOutput& output,
                                       PassSize size) {
    return {{.name = "classified",
             .label = "classified tiles",
             .function = "classifiedPass",
             .source = maskSource,
             .size = size,
             .inputs = inputs,
             .outputs = {output},
             .looks = "Wide penumbrae are smooth. Tiles that wait for the filter are black or white blocks, "
                      "also along lit creases and outlines."},
            {.name = "list_tiles",
             .label = "tile list",
             .function = "listTilesPass",
             .source = "host/passes/list_tiles.h",
             .inputs = inputs,
             .looks = "Word 3 of the list is the number of quads, which is 0 if no shadow is in view.",
             .invocation = Invocation::Block,
             .group = {8, 8},
             .block = {4, 4},
             .writesTileList = true},
            {.name = "filter_tiles",
             .label = "shadow mask",
             .function = "filterTilesPass",
             .source = "host/passes/filter_tiles.h",
             .size = size,
             .inputs = inputs,
             .outputs = {output},
             .looks = "The blocks are gone.",
             .invocation = Invocation::ListedPixel,
             .group = {64, 1}}};
}

std::vector<ShadowPass> preferredPasses(const Declaration& declared, const TechniqueSettings& settings) {
    const bool listsTiles = declared.classifies && settings.earlyOut && settings.tileList;
    const PassOutput mask{.target = std::string(maskTarget), .image = "maskImage"};
    if (settings.checkerboard == Checkerboard::Off) {
        return listsTiles ? tileListPasses(declared.maskInputs, mask, {}) : std::vector<ShadowPass>();
    }
    const bool temporal = settings.checkerboard == Checkerboard::Temporal;
    const PassOutput checkers{.target = "checkers",
                              .format = TargetFormat::R32ui,
                              .withHistory = temporal,
                              .image = "checkerImage"};
    std::vector<ShadowPass> passes{{.name = "checkerboard",
                                    .label = "shadow mask",
                                    .function = "checkerboardPass",
                                    .source = maskSource,
                                    .size = halfWidth,
                                    .inputs = declared.maskInputs,
                                    .outputs = {checkers},
                                    .looks = "Its low byte is the mask, at half the width."}};
    if (listsTiles) {
        passes = tileListPasses(declared.maskInputs, checkers, halfWidth);
    }
    passes.push_back({.name = "upsample",
                      .label = "upsample",
                      .function = "upsamplePass",
                      .source = "host/passes/upsample.h",
                      .inputs = {{"checkerboard", checkers.target}},
                      .outputs = {mask},
                      .looks = "It is the finished mask, with no checkers to be seen.",
                      .invocation = Invocation::Block,
                      .group = {8, 8},
                      .block = {2, 1}});
    if (temporal) {
        passes.back().inputs.push_back(
            {.texture = "lastCheckerboard", .target = checkers.target, .ofLastFrame = true});
    }
    return passes;
}

// A texture has one binding in all the passes.
void assignBindings(PassList& list) {
    std::map<std::string, int> bindings;
    for (auto* part : {&list.passes, &list.preferred}) {
        for (ShadowPass& pass : *part) {
            for (PassInput& input : pass.inputs) {
                const int next = FIRST_PASS_UNIT + static_cast<int>(bindings.size());
                input.binding = bindings.try_emplace(input.texture, next).first->second;
            }
        }
    }
}

}  // namespace

PassList withHost(Declaration declared, const Settings& settings) {
    PassList list{.technique = settings.technique.name,
                  .light = settings.light.kind,
                  .needs = withHostsNeeds(declared.needs, settings),
                  .castsRays = declared.castsRays,
                  .ofListedLamp = settings.light.list.isOn() && settings.light.kind != LightKind::Sun,
                  .marginPixels = declared.marginPixels,
                  .source = "techniques/" + declared.source,
                  .userFile = declared.userFile,
                  .defines = hostDefines(declared, settings),
                  .tunables = biases(settings.technique, declared.kernelTexels),
                  .passes = declared.passes,
                  .preferred = preferredPasses(declared, settings.technique)};
    list.defines.merge(declared.defines);
    list.defines.merge(lightAndMapDefines(list.light, list.needs, list.ofListedLamp));
    std::ranges::move(declared.tunables, std::back_inserter(list.tunables));
    if (list.passes.empty() || list.passes.back().outputs.front().target != maskTarget) {
        list.passes.push_back(plainMaskPass(declared.maskInputs));
    }
    assignBindings(list);
    return list;
}

PassList hostAlone(const Settings& settings, const MapNeeds& needs) {
    Settings plain = settings;
    plain.map.format = needs.format;
    plain.technique.farTapMips = false;
    plain.technique.checkerboard = Checkerboard::Off;
    plain.technique.penumbraCurve = PenumbraCurve::Physical;
    return withHost({.needs = {.layered = needs.layered}}, plain);
}

}  // namespace penumbra
