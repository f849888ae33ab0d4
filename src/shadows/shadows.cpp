#include "shadows/shadows.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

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

MapRecipe mapRecipe(const MapLayout& layout, const MapSettings& settings, gl::Passes& passes) {
    return {.layout = layout,
            .format = settings.format,
            .backFaces = settings.backFaces,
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
        MapRecipe recipe =
            mapRecipe(fitMap(passes, inputs, inputs.view.light, settings.map.fit), settings.map, passes);
        recipe.withMip = technique.uses("far-tap-mips") && settings.technique.farTapMips;
        if (technique.layeredMap) {
            recipe.layered = true;
            recipe.format = layerFormat(recipe.layout);
        }
        map_.update(passes, inputs.geometry, recipe, inputs.redrawAll);
        ShadowPasses shadow = beginTechnique(passes, technique, inputs, history);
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

ShadowPasses Shadows::beginTechnique(gl::Passes& passes, const Technique& technique,
                                     const ShadowInputs& inputs, const History& history) {
    const Settings& settings = inputs.settings;
    ShadowConstants constants = shaderConstants(settings, inputs.view.camera, previousCamera_, map_, history);
    constants.biasNormal *=
        technique.kernelTexels != nullptr ? 1 + technique.kernelTexels(settings.technique) : 1;
    glNamedBufferSubData(constants_.name(), 0, sizeof(constants), &constants);
    glBindBufferBase(GL_UNIFORM_BUFFER, SHADOW_CONSTANTS_BINDING, constants_.name());
    glBindTextureUnit(WORLD_ROTATIONS_UNIT, worldRotations_.name());
    glBindSampler(WORLD_ROTATIONS_UNIT, 0);

    const bool mip = map_.recipe().withMip;
    passes.bind(CAMERA_DEPTH_UNIT, inputs.depth);
    passes.bind(FACE_NORMALS_UNIT, inputs.faceNormals);
    passes.bind(SCREEN_ROTATIONS_UNIT, screenRotations_);
    passes.bind(SHADOW_MAP_UNIT, map_.texture(), mip ? gl::Filter::NearestMip : gl::Filter::Nearest);
    passes.bind(SHADOW_MAP_COMPARE_UNIT, map_.texture(), mip ? gl::Filter::CompareMip : gl::Filter::Compare);
    return {passes,
            {settings, map_.layout().space, map_.texture(),
             hostDefines(technique, settings.technique, map_.recipe()), history}};
}

const gl::Texture& Shadows::refine(gl::Passes& passes, const ShadowInputs& inputs, const History& history) {
    const int frame = std::min(refinedFrames_, lastRefinedFrame - 1);
    const Light point = pointOfLight(inputs.view.light, refinementPointOnDisc(frame));
    MapLayout layout = fitMap(passes, inputs, point, CascadeFit::Visible);
    for (std::size_t i = 0; i < layout.cascades.size(); ++i) {
        layout.cascades[i].center += refinementJitter(frame) * layout.texelSize(i);
    }
    map_.update(passes, inputs.geometry, mapRecipe(layout, inputs.settings.map, passes), inputs.redrawAll);

    ShadowPasses shadow = beginTechnique(passes, {}, inputs, history);
    if (refinedFrames_ < lastRefinedFrame) {
        addToRefinedMean(shadow, inputs.view.light, refinedFrames_++);
    }
    return fadeToRefinedMean(shadow, refinedFrames_);
}

}  // namespace penumbra
