#include "shadows/shadows.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>
#include <glm/trigonometric.hpp>

#include "base/error.h"
#include "bindings.h"
#include "shadows/host_defines.h"
#include "shadows/sample_patterns.h"
#include "shadows/shader_constants.h"

namespace penumbra {
namespace {

constexpr int rotationsSide = 32;

gl::Object makeWorldRotations() {
    GLuint name = 0;
    glCreateTextures(GL_TEXTURE_3D, 1, &name);
    glTextureStorage3D(name, 1, GL_RG8, rotationsSide, rotationsSide, rotationsSide);
    glTextureSubImage3D(name, 0, 0, 0, 0, rotationsSide, rotationsSide, rotationsSide, GL_RGBA,
                        GL_UNSIGNED_BYTE,
                        randomRotations({rotationsSide, rotationsSide * rotationsSide}).pixels.data());
    glTextureParameteri(name, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    return {GL_TEXTURE, name, "world-space rotations"};
}

float sizeScaleOf(const Technique& technique, const LightSpace& space) {
    if (space.perspective) {
        return space.faces > 1 ? static_cast<float>(technique.mapSixteenths[3]) / 16 : 1;
    }
    const float diameter = glm::degrees(2 * std::atan(space.spread));
    return static_cast<float>(technique.mapSixteenths.at(diameter <= 1.2F   ? 0
                                                         : diameter <= 3.5F ? 1
                                                                            : 2)) /
           16;
}

MapNeeds needsOf(const Technique& technique, const Settings& all, const LightSpace& space) {
    const TechniqueSettings& settings = all.technique;
    // Leaving the ground out would hide what less bias does to it.
    const bool mayShowAcne = !settings.receiverPlane || settings.biasSlope < 1;
    MapNeeds needs{.sizeScale = sizeScaleOf(technique, space),
                   .keepsGround = technique.readsReceivers || mayShowAcne,
                   .sharesAtlas = all.map.shareAtlas && technique.uses("share-atlas") &&
                                  findSetting("share-atlas")->matters(all),
                   .layered = technique.layeredMap,
                   .withMip = technique.uses("far-tap-mips") && settings.farTapMips};
    if (technique.uses("kernel-scale")) {
        needs.spreadScale = static_cast<float>(settings.kernelScale);
    }
    // Nothing is known of a user's kernel, so it gets room for one of either kind.
    if (technique.uses("shader")) {
        needs.spreadScale = 2;
    }
    if (technique.uses("shader") || technique.uses("assumed-distance")) {
        needs.kernelRadius = static_cast<float>(settings.assumedDistance) * space.widestPenumbra();
    }
    if (technique.uses("penumbra-curve") && settings.penumbraCurve == PenumbraCurve::Sterna) {
        needs.kernelRadius = space.widestPenumbra();
    }
    return needs;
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
      screenRotations_("screen-space rotations", glm::ivec2(rotationsSide), GL_RG8),
      worldRotations_(makeWorldRotations()) {
    screenRotations_.upload(randomRotations(screenRotations_.size()));
}

ShadowOutputs Shadows::draw(gl::Passes& passes, const ShadowInputs& inputs) {
    const Settings& settings = inputs.settings;
    const Technique& technique = rasterisedTechnique(settings);
    const Show show = settings.display.show;
    const History history = recall(inputs, passes.programs().generation());

    ShadowOutputs outputs;
    if (settings.technique.refine && settings.technique.name == technique.name && history.still &&
        !showsWorkings(show)) {
        outputs.visibility = &refine(passes, inputs, history);
    } else {
        refinedFrames_ = 0;
        ShadowPasses shadow = beginTechnique(passes, technique, inputs, history, {inputs.view, settings.map});
        technique.draw(shadow);
        outputs.visibility = &shadow.mask();
        if (show == Show::Penumbra) {
            outputs.debugView = &shadow.penumbraView();
        } else if (showsWorkings(show)) {
            outputs.debugView =
                &shadow.prepare({.name = "map view",
                                 .shader = "host/map_view.frag",
                                 .inputs = {{"shadowMask", outputs.visibility}},
                                 .defines = {{"SHOW_CASCADES", gl::flag(show == Show::Cascades)}},
                                 .kind = gl::PassKind::Other},
                                settings.camera.size, GL_RGBA8);
        }
    }
    last_ = {settings.technique, settings.map, inputs.view, passes.programs().generation()};
    return outputs;
}

History Shadows::recall(const ShadowInputs& inputs, int shaderGeneration) {
    const std::optional<LastFrame> last = std::exchange(last_, std::nullopt);  // none, if this frame throws
    History history;
    history.valid = last && last->technique == inputs.settings.technique &&
                    last->map == inputs.settings.map && last->view.camera.size == inputs.view.camera.size &&
                    last->view.light == inputs.view.light && last->shaderGeneration == shaderGeneration;
    history.objectsMoved = history.valid && last->view.moment != inputs.view.moment;
    history.still = history.valid && last->view == inputs.view;
    history.phase = phase_ = history.valid ? (phase_ + 1) % 4 : 0;
    previousCamera_ = last ? last->view.camera : inputs.view.camera;
    // Refinement draws no live frames, so what they left is gone.
    history.valid = history.valid && refinedFrames_ == 0;
    return history;
}

// Completes the recipe, and builds that map.
ShadowPasses Shadows::beginTechnique(gl::Passes& passes, const Technique& technique,
                                     const ShadowInputs& inputs, const History& history, MapRecipe recipe) {
    const Settings& settings = inputs.settings;

    const LightSpace space = makeLightSpace(recipe.view.light, inputs.geometry.bounds());
    recipe.needs = needsOf(technique, settings, space);
    recipe.biasConstant = settings.technique.biasConstant;
    recipe.shaderGeneration = passes.programs().generation();

    ShadowConstants constants = shaderConstants(settings.technique, recipe, space, previousCamera_, history);
    constants.biasNormal *=
        technique.kernelTexels != nullptr ? 1 + technique.kernelTexels(settings.technique) : 1;
    glNamedBufferSubData(constants_.name(), 0, sizeof(constants), &constants);
    glBindBufferBase(GL_UNIFORM_BUFFER, SHADOW_CONSTANTS_BINDING, constants_.name());
    glBindTextureUnit(WORLD_ROTATIONS_UNIT, worldRotations_.name());
    glBindSampler(WORLD_ROTATIONS_UNIT, 0);
    passes.bind(CAMERA_DEPTH_UNIT, inputs.depth);
    passes.bind(FACE_NORMALS_UNIT, inputs.faceNormals);
    passes.bind(SCREEN_ROTATIONS_UNIT, screenRotations_);
    map_.update({passes, inputs.geometry, space, recipe}, inputs.stillDepth, inputs.redrawAll);
    passes.bind(CAMERA_DEPTH_UNIT, inputs.depth);
    return {passes,
            {settings, space, map_.texture(), hostDefines(technique, settings.technique, recipe), history}};
}

const gl::Texture& Shadows::refine(gl::Passes& passes, const ShadowInputs& inputs, const History& history) {
    const int frame = std::min(refinedFrames_, lastRefinedFrame - 1);
    MapRecipe recipe{
        .view = {inputs.view.camera, pointOfLight(inputs.view.light, refinementPointInSquare(frame)),
                 inputs.view.moment},
        .settings = inputs.settings.map,
        .jitter = refinementJitter(frame)};
    recipe.settings.fit = CascadeFit::Visible;
    ShadowPasses shadow = beginTechnique(passes, {}, inputs, history, recipe);
    if (refinedFrames_ < lastRefinedFrame) {
        addToRefinedMean(shadow, inputs.view.light, recipe.view.light.position, refinedFrames_++);
    }
    return fadeToRefinedMean(shadow, refinedFrames_);
}

}  // namespace penumbra
