#include "shadows/shadows.h"

#include <algorithm>

#include "bindings.h"
#include "shadows/light_inputs.h"
#include "shadows/own_engine.h"
#include "shadows/refinement.h"
#include "shadows/technique_list.h"

namespace penumbra {
namespace {

PassRunner::Frame frameOf(const ShadowInputs& inputs, const MapRecipe& map, int phase) {
    return {.conventions = conventionsOf(inputs.settings, map.hasSearchBounds(),
                                         inputs.history.motionVectors != nullptr),
            .screenSize = inputs.settings.camera.size,
            .mapSize = map.atlasSize(),
            .phase = phase};
}

const gl::Texture& drawMapView(gl::Passes& passes, const ShadowInputs& inputs, const MapRecipe& map,
                               const gl::Texture& mask) {
    const Settings& settings = inputs.settings;
    const PassList host = hostAlone(settings, map.needs);
    const gl::Texture& view = passes.target("map view", settings.camera.size, GL_RGBA8);
    PassRunner(passes, host, frameOf(inputs, map, 0))
        .drawWithHost({.name = "map view",
                       .program = {"render/map_view.frag",
                                   {{"SHOW_CASCADES", gl::flag(settings.display.show == Show::Cascades)}}},
                       .inputs = {{"shadowMask", &mask}}},
                      view);
    return view;
}

}  // namespace

ShadowOutputs Shadows::draw(gl::Passes& passes, const ShadowInputs& inputs) {
    const Settings& settings = inputs.settings;
    const int generation = passes.programs().generation();
    const std::optional<View>& lastView = inputs.history.lastView;
    if (!lastView) {
        list_ = passesOf(settings, passes.programs());
        sunAxes_ = {};
        transmission_.reset();
    }
    const PenumbraHistory history = recall(inputs);
    const Show show = settings.display.show;
    const bool showsMap = show == Show::ShadowMap || show == Show::Cascades;
    MapNeeds needs = list_.needs;
    needs.drawn = needs.drawn || showsMap;
    const MapRecipe recipe{.view = inputs.view,
                           .settings = settings.map,
                           .needs = needs,
                           .biasConstant = settings.technique.biasConstant,
                           .shaderGeneration = generation,
                           .sunRight = sunAxes_.follow(inputs.view.light.towardLight)};
    PassRunner runner(passes, list_, frameOf(inputs, recipe, history.frameIndex));

    ShadowOutputs outputs{.visibility = &runner.mask()};
    if (refines(settings) && lastView == inputs.view && !showsMap && show != Show::Penumbra) {
        outputs.visibility = &refine(passes, inputs, runner.mask());
    } else {
        refinedFrames_ = 0;
        drawMap(passes, inputs, recipe, history);
        if (list_.castsRays) {
            inputs.rayTree.bind(passes, inputs.view.moment);
            outputs.treeBytes = inputs.rayTree.bytes();
        }
        runner.run();
    }
    outputs.arriving =
        inputs.through.any()
            ? &transmit(passes, inputs,
                        {frameOf(inputs, recipe, history.frameIndex), *outputs.visibility, needs})
            : outputs.visibility;
    if (show == Show::Penumbra) {
        outputs.debugView = &runner.drawPenumbra();
    } else if (showsMap) {
        outputs.debugView = &drawMapView(passes, inputs, recipe, runner.mask());
    }
    return outputs;
}

const gl::Texture& Shadows::transmit(gl::Passes& passes, const ShadowInputs& inputs,
                                     const Transmission::Mask& mask) {
    Transmission& transmission =
        transmission_ ? *transmission_ : transmission_.emplace(inputs.settings, passes.programs());
    if (refinedFrames_ == 0) {
        return transmission.draw(passes, inputs, mask);
    }
    // Refinement leaves the map and the constants of one point of the light, so rays serve in the map's
    // place.
    constantsOfWholeLight_.upload(std::vector{
        shadowConstants(describeView(inputs.view, inputs.history.jitter, inputs.geometry.bounds()))});
    glBindBufferBase(GL_UNIFORM_BUFFER, SHADOW_CONSTANTS_BINDING, constantsOfWholeLight_.buffer().name());
    MapNeeds noMap = mask.map;
    noMap.drawn = false;
    return transmission.draw(passes, inputs, {mask.frame, mask.visibility, noMap});
}

PenumbraHistory Shadows::recall(const ShadowInputs& inputs) {
    const std::optional<View>& last = inputs.history.lastView;
    const bool taa = inputs.settings.display.taa;
    const bool sameLight = last && last->light == inputs.view.light;
    // With nothing to average them, patterns that change would only flicker.
    phase_ = sameLight || (last && taa) ? phase_ + 1 : 0;
    PenumbraHistory history{.frameIndex = phase_};
    if (last && sameLight) {
        history.valid = refinedFrames_ == 0;  // refinement draws no live frames, so what they left is gone
        history.viewIsStill = *last == inputs.view && !taa;
        history.objectsMoved = last->moment != inputs.view.moment;
        describeLastCamera(last->camera, history);
    }
    return history;
}

// Leaves all that the host reads bound.
void Shadows::drawMap(gl::Passes& passes, const ShadowInputs& inputs, const MapRecipe& recipe,
                      const PenumbraHistory& history) {
    passes.bind(CAMERA_DEPTH_UNIT, inputs.depth);
    map_.update({passes, inputs.geometry, recipe, history, inputs.history.jitter, inputs.stillDepth,
                 inputs.redrawAll});
    passes.bind(FACE_NORMALS_UNIT, inputs.faceNormals);
    if (inputs.history.motionVectors != nullptr) {
        passes.bind(MOTION_VECTORS_UNIT, *inputs.history.motionVectors);
    }
}

const gl::Texture& Shadows::refine(gl::Passes& passes, const ShadowInputs& inputs,
                                   const gl::Texture& liveMask) {
    const Settings& settings = inputs.settings;
    const int frame = std::min(refinedFrames_, lastRefinedFrame - 1);
    const PassList host = hostAlone(settings, {.format = settings.map.format});
    MapRecipe recipe{
        .view = {inputs.view.camera, pointOfLight(inputs.view.light, refinementPointInSquare(frame)),
                 inputs.view.moment},
        .settings = settings.map,
        .needs = host.needs,
        .biasConstant = settings.technique.biasConstant,
        .jitter = refinementJitter(frame),
        .shaderGeneration = passes.programs().generation()};
    recipe.settings.fit = CascadeFit::Visible;
    drawMap(passes, inputs, recipe, {});

    const gl::Texture& mean = passes.target("refined mean", liveMask.size(), GL_RG32F);
    if (refinedFrames_ < lastRefinedFrame) {
        PassRunner runner(passes, host, frameOf(inputs, recipe, 0));
        addToRefinedMean(runner, mean, inputs.view.light, recipe.view.light.position, refinedFrames_++);
    }
    return fadeToRefinedMean(passes, liveMask, mean, refinedFrames_);
}

}  // namespace penumbra
