#include "shadows/shadows.h"

#include <cmath>
#include <numbers>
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
    settings.eye = settings.target = std::nullopt;
    settings.fov = settings.exposure = 0;
    settings.show = Show::Lit;
    settings.rays = 0;
    return settings;
}

// Four layers make memory matter, so they take sixteen bits wherever that is finer than their texels.
MapFormat layerFormat(const MapLayout& layout) {
    const glm::vec2 texel = layout.texelSize(0);
    const bool fineEnough = std::ldexp(layout.space.depthRange, -16) < 0.25F * std::max(texel.x, texel.y);
    return fineEnough ? MapFormat::Depth16 : MapFormat::Depth32;
}

const Technique& rasterisedTechnique(const Settings& settings) {
    const Technique* technique = findTechnique(settings.technique);
    if (technique == nullptr) {
        throw UsageError(fmt::format("there is no technique named '{}': see --help", settings.technique));
    }
    return technique->draw != nullptr ? *technique : allTechniques().front();
}

bool showsWorkings(Show show) {
    return show == Show::Penumbra || show == Show::ShadowMap || show == Show::Cascades;
}

// Sobol's sequence in two dimensions: every run of 2^k points is evenly spread.
glm::vec2 sobolPoint(unsigned index) {
    glm::uvec2 bits(0);
    for (glm::uvec2 direction(1U << 31U); index != 0; index >>= 1U) {
        bits ^= (index & 1U) != 0 ? direction : glm::uvec2(0);
        direction = {direction.x >> 1U, direction.y ^ (direction.y >> 1U)};
    }
    return glm::vec2(bits) * std::ldexp(1.0F, -32);
}

glm::vec2 refinementPointOnDisc(int frame) {
    const glm::vec2 square = sobolPoint(static_cast<unsigned>(frame)) + 0.5F / lastRefinedFrame;
    const float angle = 2 * std::numbers::pi_v<float> * square.y;
    return std::sqrt(square.x) * glm::vec2(std::cos(angle), std::sin(angle));
}

// Roberts's R2 sequence, within a texel.
glm::vec2 refinementJitter(int frame) {
    return glm::fract(0.5F + static_cast<float>(frame) * glm::vec2(0.7548777F, 0.5698403F)) - 0.5F;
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
    const History history = recall(inputs, passes.programs().generation());

    ShadowOutputs outputs;
    if (settings.refine && history.still && !showsWorkings(settings.show)) {
        outputs.visibility = &refine(passes, inputs, history);
    } else {
        refinedFrames_ = 0;
        const MapLayout layout = fitMap(passes, inputs, inputs.view.light, settings.cascadeFit);
        map_.update(passes, inputs.geometry,
                    {.layout = layout,
                     .format = technique.layeredMap ? layerFormat(layout) : settings.mapFormat,
                     .backFaces = settings.backFaces,
                     .withMip = settings.farTapMips,
                     .layered = technique.layeredMap,
                     .shaderGeneration = passes.programs().generation()},
                    inputs.redrawAll);
        ShadowPasses shadow = beginTechnique(passes, inputs, history);
        technique.draw(shadow);
        outputs.visibility = &shadow.mask();
        if (settings.show == Show::Penumbra) {
            outputs.debugView = &shadow.penumbraView();
        } else if (showsWorkings(settings.show)) {
            outputs.debugView = &shadow.prepare({.name = "map view",
                                                 .shader = "shadows/map_view.frag",
                                                 .inputs = {{"shadowMask", outputs.visibility}}},
                                                settings.size, GL_RGBA8);
        }
    }
    last_ = {shadowSettings(settings), inputs.view, passes.programs().generation()};
    return outputs;
}

History Shadows::recall(const ShadowInputs& inputs, int shaderGeneration) {
    const std::optional<LastFrame> last = std::exchange(last_, std::nullopt);  // none, if this frame throws
    History history;
    history.valid = last && last->settings == shadowSettings(inputs.settings) &&
                    last->view.light == inputs.view.light && last->shaderGeneration == shaderGeneration;
    history.still = history.valid && last->view.camera == inputs.view.camera;
    history.phase = phase_ = history.valid ? (phase_ + 1) % 4 : 0;
    previousCamera_ = last ? last->view.camera : inputs.view.camera;
    shaderSettings_ = shaderSettings(inputs.settings);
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
                              .tileSize = inputs.settings.mapSize,
                              .cascades = inputs.settings.cascades};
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

// Each frame adds the hard shadow of one point of the light to a running mean.
const gl::Texture& Shadows::refine(gl::Passes& passes, const ShadowInputs& inputs, const History& history) {
    const Settings& settings = inputs.settings;
    const bool done = refinedFrames_ == lastRefinedFrame;
    const int frame = done ? refinedFrames_ - 1 : refinedFrames_;
    const Light point = pointOfLight(inputs.view.light, refinementPointOnDisc(frame));
    MapLayout layout = fitMap(passes, inputs, point, CascadeFit::Visible);
    for (std::size_t i = 0; i < layout.cascades.size(); ++i) {
        layout.cascades[i].center += refinementJitter(frame) * layout.texelSize(i);
    }
    map_.update(passes, inputs.geometry,
                {layout, settings.mapFormat, settings.backFaces, settings.farTapMips, false,
                 passes.programs().generation()},
                inputs.redrawAll);

    ShadowPasses shadow = beginTechnique(passes, inputs, history);
    const gl::Texture& mean = passes.target("refined mean", settings.size, GL_R32F);
    if (!done || inputs.redrawAll) {
        refinedFrames_ = frame + 1;
        const gl::Enabled blend(GL_BLEND, frame > 0);
        glBlendEquation(GL_FUNC_ADD);
        glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
        glBlendColor(0, 0, 0, done ? 0 : 1 / static_cast<float>(refinedFrames_));
        const Light& lamp = inputs.view.light;
        const glm::vec4 cone(-lamp.towardLight, std::cos(std::atan(lamp.tanHalfCone)));
        shadow.run({.name = "refine",
                    .shader = "shadows/refine.frag",
                    .uniforms = {{"lampPosition", lamp.position}, {"lampCone", cone}}},
                   {.colors = {&mean}});
    }
    return shadow.prepare({.name = "refine fade",
                           .shader = "shadows/refine_fade.frag",
                           .inputs = {{"liveMask", &shadow.mask()}, {"refinedMean", &mean}},
                           .uniforms = {{"refinedFrames", static_cast<float>(refinedFrames_)}}},
                          settings.size, GL_R8);
}

}  // namespace penumbra
