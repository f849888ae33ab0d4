#include "shadows/lights/listed_shadows.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "shadows/own_engine.h"

namespace penumbra {
namespace {

static_assert(MAX_LIGHTS == mostLights && LAMP_TILE_PIXELS == PENUMBRA_LAMP_TILE_PIXELS);

// Padded to the widest alignment that a driver may ask for.
struct alignas(256) AlignedConstants {
    glsl::ListedConstants constants;
};

bool shines(const Light& light) {
    return light.intensity != glm::vec3(0);
}

bool isShiningLamp(const Light& light) {
    return light.kind != LightKind::Sun && shines(light);
}

std::vector<int> sunsOf(const View& view) {
    std::vector<int> suns;
    for (int index = 0; view.lights && index < std::ssize(*view.lights); ++index) {
        if (const Light& light = (*view.lights)[index]; light.kind == LightKind::Sun && shines(light)) {
            suns.push_back(index);
        }
    }
    return suns;
}

View underOne(const View& view, int light) {
    return {view.camera, view.lights.value().at(light), view.moment};
}

Settings underKind(Settings settings, LightKind kind) {
    settings.light.kind = kind;
    return settings;
}

std::size_t budgetOf(const Settings& settings) {
    return static_cast<std::size_t>(settings.map.budgetMib) << 20U;
}

// The greatest --map-size at which a sun's map takes no more than these bytes.
int affordableMapSize(const Settings& settings, const MapNeeds& needs, std::size_t bytes) {
    constexpr int sizeStep = 128;
    MapRecipe recipe{.settings = settings.map, .needs = needs};
    const auto mapBytes = [&] {
        const std::size_t texelBytes = recipe.textureFormat() == GL_DEPTH_COMPONENT16 ? 2 : 4;
        return texelBytes * recipe.atlasSize().x * recipe.atlasSize().y * recipe.layers();
    };
    while (needs.drawn && mapBytes() > bytes) {
        recipe.settings.size -= sizeStep;
    }
    return recipe.settings.size;
}

}  // namespace

void ListedShadows::draw(gl::Passes& passes, const ShadowInputs& inputs, const UseMask& use) {
    if (!inputs.history.lastView) {
        lists_.clear();
        transmissions_.clear();
        suns_.clear();
        atlas_.reset();
    }
    stats_ = {};
    uploadLights(inputs.view);
    drawSuns(passes, inputs, use);
    drawLamps(passes, inputs, use);
}

void ListedShadows::uploadLights(const View& view) {
    const auto cosOf = [](float tangent) { return 1 / std::hypot(1.0F, tangent); };
    std::vector<glsl::ListedLight> lights;
    for (const Light& light : view.lights.value()) {
        lights.push_back(
            {.position = light.position,
             .range = std::min(light.range, 1e30F),
             .intensity = view.lightScale * light.intensity,
             .kind = static_cast<float>(light.kind),
             .axis = light.towardLight,
             .targetDistance = light.targetDistance,
             .right = light.levelAxes()[0],
             .clearance = light.clearance,
             .size = {light.halfSize, light.kind == LightKind::Sun ? light.tanRadius : light.radius},
             .cosCone = {cosOf(light.tanHalfCone), cosOf(light.tanInnerCone)}});
    }
    lights_.upload(lights);
    lights_.bindTexture(LIGHTS_UNIT);
}

const PassList& ListedShadows::passesFor(LightKind kind, const Settings& settings, gl::Programs& programs) {
    if (!lists_.contains(kind)) {
        lists_.emplace(kind, passesOf(underKind(settings, kind), programs));
    }
    return lists_.at(kind);
}

Transmission& ListedShadows::transmissionFor(LightKind kind, const Settings& settings,
                                             gl::Programs& programs) {
    if (!transmissions_.contains(kind)) {
        transmissions_.try_emplace(kind, underKind(settings, kind), programs);
    }
    return transmissions_.at(kind);
}

void ListedShadows::drawSuns(gl::Passes& passes, const ShadowInputs& inputs, const UseMask& use) {
    const std::vector<int> suns = sunsOf(inputs.view);
    if (suns.empty()) {
        suns_.clear();
        return;
    }
    Settings settings = underKind(inputs.settings, LightKind::Sun);
    const bool showsPenumbra = settings.display.show == Show::Penumbra;
    settings.display.show = showsPenumbra ? Show::Penumbra : Show::Shadow;
    const std::size_t room =
        budgetOf(settings) / (std::ranges::any_of(inputs.view.lights.value(), isShiningLamp) ? 3 : 1);
    settings.map.size =
        affordableMapSize(settings, passesFor(LightKind::Sun, settings, passes.programs()).needs, room);
    stats_.sunSharpness =
        static_cast<float>(settings.map.size) / static_cast<float>(inputs.settings.map.size);

    const bool sameSuns =
        inputs.history.lastView && sunsOf(*inputs.history.lastView) == suns && suns_.size() == suns.size();
    if (!sameSuns) {
        suns_.clear();
        suns_.resize(suns.size());
    }
    auto shadows = suns_.begin();
    for (const int sun : suns) {
        FrameHistory history = inputs.history;
        history.lastView = sameSuns ? std::optional(underOne(*inputs.history.lastView, sun)) : std::nullopt;
        const View view = underOne(inputs.view, sun);
        const ShadowOutputs outputs = shadows->draw(passes, {.settings = settings,
                                                             .view = view,
                                                             .history = history,
                                                             .geometry = inputs.geometry,
                                                             .rayTree = inputs.rayTree,
                                                             .depth = inputs.depth,
                                                             .faceNormals = inputs.faceNormals,
                                                             .redrawAll = inputs.redrawAll || suns.size() > 1,
                                                             .through = inputs.through});
        use({.visibility = showsPenumbra ? *outputs.debugView : *outputs.visibility,
             .arriving = *outputs.arriving,
             .sun = sun});
        stats_.mapBytes = shadows->map().bytes();
        stats_.treeBytes = outputs.treeBytes;
        stats_.clearedTexels += shadows++->map().clearedTexels();
    }
}

void ListedShadows::drawLamps(gl::Passes& passes, const ShadowInputs& inputs, const UseMask& use) {
    const Settings& settings = inputs.settings;
    const std::vector<Light>& lights = inputs.view.lights.value();
    const auto anyLamp = std::ranges::find_if(lights, isShiningLamp);
    if (anyLamp == lights.end()) {
        atlas_.reset();
        return;
    }
    // A technique needs the same of every kind of lamp.
    const PassList& common = passesFor(anyLamp->kind, settings, passes.programs());
    {
        const auto timed = passes.scope("light lists", gl::PassKind::Map);
        survey_.update(lights, inputs.geometry, inputs.view.moment, inputs.redrawAll);
    }
    const int marginPixels =
        std::max(common.marginPixels,
                 inputs.through.any()
                     ? transmissionFor(anyLamp->kind, settings, passes.programs()).marginPixels(inputs)
                     : 0);
    tiles_.update(
        passes, survey_.lamps(),
        {inputs.view.camera, inputs.history.jitter, inputs.depth, inputs.faceNormals, marginPixels});
    updateAtlas(passes, inputs, common.needs);
    uploadConstants(inputs);
    passes.bind(CAMERA_DEPTH_UNIT, inputs.depth);
    passes.bind(FACE_NORMALS_UNIT, inputs.faceNormals);

    const auto bindConstants = [this](int lamp) {
        glBindBufferRange(GL_UNIFORM_BUFFER, SHADOW_CONSTANTS_BINDING, constants_.buffer().name(),
                          lamp * static_cast<GLintptr>(sizeof(AlignedConstants)),
                          sizeof(glsl::ListedConstants));
    };
    std::map<LightKind, PassRunner> runners;
    const PassRunner::Frame frame{.conventions = conventionsOf(settings, false, false),
                                  .screenSize = settings.camera.size};
    for (const LampRound& round : tiles_.rounds()) {
        PassRunner& runner =
            runners.try_emplace(round.kind, passes, passesFor(round.kind, settings, passes.programs()), frame)
                .first->second;
        const LampsOfRun lamps{tiles_, round, bindConstants};
        if (common.castsRays) {
            inputs.rayTree.bind(passes, inputs.view.moment);
            stats_.treeBytes = inputs.rayTree.bytes();
        }
        runner.run(&lamps);
        const gl::Texture& arriving =
            inputs.through.any() ? transmissionFor(round.kind, settings, passes.programs())
                                       .draw(passes, inputs, {frame, runner.mask(), common.needs, &lamps})
                                 : runner.mask();
        use({.visibility =
                 settings.display.show == Show::Penumbra ? runner.drawPenumbra(&lamps) : runner.mask(),
             .arriving = arriving,
             .tiles = &tiles_,
             .round = &round});
        stats_.lampsInView += static_cast<int>(round.lamps.size());
        ++stats_.rounds;
    }
}

void ListedShadows::updateAtlas(gl::Passes& passes, const ShadowInputs& inputs, const MapNeeds& needs) {
    const Settings& settings = inputs.settings;
    if (!needs.drawn && settings.display.show != Show::ShadowMap) {
        atlas_.reset();
        return;
    }
    const AtlasRecipe recipe{.layered = needs.layered,
                             .format = needs.format,
                             .mapSize = settings.map.size,
                             .maxBytes = budgetOf(settings) - stats_.mapBytes,
                             .backFaces = settings.map.backFaces,
                             .simplifies = settings.map.culling && !settings.map.isPlain(),
                             .biasConstant = settings.technique.biasConstant};
    if (!atlas_ || atlas_->recipe() != recipe) {
        atlas_.emplace(recipe);
    }
    atlas_->update(passes, inputs.geometry, inputs.view.camera, survey_.lamps(), tiles_.work());
    stats_.atlas = atlas_->stats();
    stats_.mapBytes += stats_.atlas.bytes;
    stats_.clearedTexels += stats_.atlas.clearedTexels;
}

void ListedShadows::uploadConstants(const ShadowInputs& inputs) {
    std::vector<AlignedConstants> all(survey_.lamps().size());
    for (const LampRound& round : tiles_.rounds()) {
        for (const int index : round.lamps) {
            const SurveyedLamp& lamp = survey_.lamps()[index];
            PenumbraInputs described =
                describeView(underOne(inputs.view, index), inputs.history.jitter, inputs.geometry.bounds());
            described.lamp = lamp.described;
            described.history.frameIndex = inputs.history.frames;
            const PenumbraListing listing{.range = std::min(lamp.reach, 1e30F),
                                          .clearance = lamp.light.clearance,
                                          .firstTile = tiles_.firstTileOf(index)};
            all[index].constants =
                atlas_ ? atlas_->constantsOf(lamp, index, described, listing)
                       : std::bit_cast<glsl::ListedConstants>(penumbraListedConstants(described, listing));
        }
    }
    constants_.upload(all);
}

const gl::Texture& ListedShadows::drawAtlas(gl::Passes& passes, glm::ivec2 size) const {
    const gl::Texture& picture = passes.target("map view", size, GL_RGBA8);
    if (atlas_) {
        atlas_->drawView(passes, picture);
    } else {
        passes.attach({.colors = {&picture}});
        gl::clearColor(0, {0.05F, 0.05F, 0.05F, 1});
    }
    return picture;
}

std::size_t ListedShadows::triangles() const {
    std::size_t count = atlas_ ? atlas_->triangles() : 0;
    for (const Shadows& sun : suns_) {
        count += sun.map().triangles();
    }
    return count;
}

}  // namespace penumbra
