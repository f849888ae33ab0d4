#include "shadows/shadows.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "base/error.h"
#include "lib/bindings.h"
#include "shadows/sample_patterns.h"
#include "shadows/shader_constants.h"
#include "shadows/technique_list.h"

namespace penumbra {
namespace {

constexpr int turnsSide = 32;

gl::Object makeWorldTurns() {
    GLuint name = 0;
    glCreateTextures(GL_TEXTURE_3D, 1, &name);
    glTextureStorage3D(name, 1, GL_RG8, turnsSide, turnsSide, turnsSide);
    glTextureSubImage3D(name, 0, 0, 0, 0, turnsSide, turnsSide, turnsSide, GL_RGBA, GL_UNSIGNED_BYTE,
                        randomTurns({turnsSide, turnsSide * turnsSide}).pixels.data());
    glTextureParameteri(name, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    return {GL_TEXTURE, name, "world-space turns"};
}

// A setting that does not apply must change nothing, so it goes back to its default.
Settings withoutUnused(const Settings& given) {
    const Settings defaults;
    Settings used = given;
    for (const Setting& setting : allSettings()) {
        if (setting.group >= SettingGroup::Technique && !settingApplies(setting, given)) {
            setting.set(used, setting.get(defaults));
        }
    }
    return used;
}

// Leaves only what decides the mask, once camera and light are compared apart.
Settings shadowSettings(Settings settings) {
    settings.camera.eye = settings.camera.target = std::nullopt;
    settings.camera.fov = settings.display.exposure = 0;
    settings.display.show = Show::Lit;
    settings.technique.rays = 0;
    return settings;
}

MapRecipe mapRecipe(const MapLayout& layout, const Settings& settings, gl::Passes& passes) {
    return {.layout = layout,
            .format = settings.map.format,
            .backFaces = settings.map.backFaces,
            .withMip = settings.technique.farTapMips,
            .shaderGeneration = passes.programs().generation()};
}

// Four layers make memory matter, so they take sixteen bits wherever that is finer than their texels.
MapFormat layerFormat(const MapLayout& layout) {
    const glm::vec2 texel = layout.texelSize(0);
    const bool fineEnough = std::ldexp(layout.space.depthRange, -16) < 0.25F * std::max(texel.x, texel.y);
    return fineEnough ? MapFormat::Depth16 : MapFormat::Depth32;
}

const Technique& rasterisedTechnique(const Settings& settings) {
    const Technique* technique = findTechnique(settings.technique.name);
    if (technique == nullptr) {
        throw UsageError(
            fmt::format("there is no technique named '{}': see --help", settings.technique.name));
    }
    return technique->draw != nullptr ? *technique : allTechniques().front();
}

bool showsWorkings(Show show) {
    return show == Show::Penumbra || show == Show::ShadowMap || show == Show::Cascades;
}

}  // namespace

Shadows::Shadows()
    : constants_(
          gl::makeBuffer("shadow constants", sizeof(ShadowConstants), nullptr, GL_DYNAMIC_STORAGE_BIT)),
      screenTurns_("screen-space turns", glm::ivec2(turnsSide), GL_RG8),
      worldTurns_(makeWorldTurns()) {
    screenTurns_.upload(randomTurns(screenTurns_.size()));
}

ShadowOutputs Shadows::draw(gl::Passes& passes, const ShadowInputs& given) {
    const Technique& technique = rasterisedTechnique(given.settings);
    const Settings settings = withoutUnused(given.settings);
    const ShadowInputs inputs{settings,    given.view,        given.geometry,
                              given.depth, given.faceNormals, given.redrawAll};
    translate(settings);
    const History history = recall(inputs, passes.programs().generation());

    ShadowOutputs outputs;
    if (settings.technique.refine && history.still && !showsWorkings(settings.display.show)) {
        outputs.visibility = &refine(passes, inputs, history);
    } else {
        refinedFrames_ = 0;
        MapRecipe recipe =
            mapRecipe(fitMap(passes, inputs, inputs.view.light, settings.map.fit), settings, passes);
        if (technique.layeredMap) {
            recipe.layered = true;
            recipe.format = layerFormat(recipe.layout);
        }
        map_.update(passes, inputs.geometry, recipe, inputs.redrawAll);
        ShadowPasses shadow = beginTechnique(passes, inputs, history);
        technique.draw(shadow);
        outputs.visibility = &shadow.mask();
        if (settings.display.show == Show::Penumbra) {
            outputs.debugView = &shadow.penumbraView();
        } else if (showsWorkings(settings.display.show)) {
            outputs.debugView = &shadow.prepare({.name = "map view",
                                                 .shader = "shadows/map_view.frag",
                                                 .inputs = {{"shadowMask", outputs.visibility}}},
                                                settings.camera.size, GL_RGBA8);
        }
    }
    last_ = {shadowSettings(settings), inputs.view, passes.programs().generation()};
    return outputs;
}

// Positions and directions make no macro or uniform, so a moving camera or sun needs no new translation.
void Shadows::translate(Settings settings) {
    settings.camera.eye = settings.camera.target = settings.light.sunDir = std::nullopt;
    if (translated_ != settings) {
        shaderSettings_ = shaderSettings(settings);
        translated_ = std::move(settings);
    }
}

History Shadows::recall(const ShadowInputs& inputs, int shaderGeneration) {
    const std::optional<LastFrame> last = std::exchange(last_, std::nullopt);  // none, if this frame throws
    History history;
    history.valid = last && last->settings == shadowSettings(inputs.settings) &&
                    last->view.light == inputs.view.light && last->shaderGeneration == shaderGeneration;
    history.still = history.valid && last->view.camera == inputs.view.camera;
    history.phase = phase_ = history.valid ? (phase_ + 1) % 4 : 0;
    previousCamera_ = last ? last->view.camera : inputs.view.camera;
    // Refinement draws no live frames, so what they left is gone.
    history.valid = history.valid && refinedFrames_ == 0;
    if (!history.still || inputs.redrawAll) {
        visible_.reset();
    }
    return history;
}

MapLayout Shadows::fitMap(gl::Passes& passes, const ShadowInputs& inputs, const Light& light,
                          CascadeFit fit) {
    const FitInputs fitInputs{.camera = inputs.view.camera,
                              .space = makeLightSpace(light, inputs.geometry.bounds()),
                              .scene = inputs.geometry.bounds(),
                              .tileSize = inputs.settings.map.size,
                              .cascades = inputs.settings.map.cascades};
    if (fit == CascadeFit::Stable || fitInputs.space.perspective) {
        return fitStable(fitInputs);
    }
    if (!visible_) {
        visible_.emplace(passes, inputs.depth, inputs.view.camera);
    }
    return fitVisible(fitInputs, *visible_);
}

ShadowPasses Shadows::beginTechnique(gl::Passes& passes, const ShadowInputs& inputs, const History& history) {
    const ShadowConstants constants = shaderConstants(inputs.view.camera, previousCamera_, map_, history);
    glNamedBufferSubData(constants_.name(), 0, sizeof(constants), &constants);
    glBindBufferBase(GL_UNIFORM_BUFFER, SHADOW_CONSTANTS_BINDING, constants_.name());
    glBindTextureUnit(WORLD_TURNS_UNIT, worldTurns_.name());
    glBindSampler(WORLD_TURNS_UNIT, 0);

    const bool mip = map_.texture().levels() > 1;
    std::vector<gl::Input> textures{
        {"cameraDepth", &inputs.depth},
        {"faceNormals", &inputs.faceNormals},
        {"screenTurns", &screenTurns_},
        {"shadowDepths", &map_.texture(), mip ? gl::Filter::NearestMip : gl::Filter::Nearest},
        {"shadowCompare", &map_.texture(), mip ? gl::Filter::CompareMip : gl::Filter::Compare}};
    for (std::size_t i = 0; i < map_.layers().size(); ++i) {
        textures.push_back({fmt::format("layerDepths[{}]", i), map_.layers()[i]});
        textures.push_back({fmt::format("layerCompare[{}]", i), map_.layers()[i], gl::Filter::Compare});
    }
    return {passes, {inputs.settings, map_.layout(), shaderSettings_, textures, history}};
}

const gl::Texture& Shadows::refine(gl::Passes& passes, const ShadowInputs& inputs, const History& history) {
    const int frame = std::min(refinedFrames_, lastRefinedFrame - 1);
    const Light point = pointOfLight(inputs.view.light, refinementPointOnDisc(frame));
    MapLayout layout = fitMap(passes, inputs, point, CascadeFit::Visible);
    for (std::size_t i = 0; i < layout.cascades.size(); ++i) {
        layout.cascades[i].center += refinementJitter(frame) * layout.texelSize(i);
    }
    map_.update(passes, inputs.geometry, mapRecipe(layout, inputs.settings, passes), inputs.redrawAll);

    ShadowPasses shadow = beginTechnique(passes, inputs, history);
    if (refinedFrames_ < lastRefinedFrame) {
        addToRefinedMean(shadow, inputs.view.light, refinedFrames_++);
    }
    return fadeToRefinedMean(shadow, refinedFrames_);
}

}  // namespace penumbra
