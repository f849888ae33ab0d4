#include "render/renderer.h"

#include "base/error.h"
#include "gl/context.h"
#include "placement/resolve_view.h"
#include "render/antialiasing.h"
#include "render/debug_views.h"
#include "render/direct_light.h"
#include "render/film.h"
#include "render/gbuffer.h"
#include "render/lighting.h"
#include "shadows/shadows.h"
#include "shadows/technique_list.h"

namespace penumbra {

namespace {

// What the shadows of one light, or of a list, hand to the rest of the frame.
struct Shaded {
    const gl::Texture* visibility = nullptr;
    const gl::Texture* arriving = nullptr;       // of one light; see Transmission::draw()
    const gl::Texture* directLight = nullptr;    // of a list
    const gl::Texture* transmittance = nullptr;  // for Show::Transmittance
    const gl::Texture* debugView = nullptr;
    std::size_t mapBytes = 0;
    std::size_t treeBytes = 0;
    std::size_t clearedTexels = 0;
};

// The reference has what passes through things already.
LightThrough lightThrough(const DisplaySettings& display, const GpuScene& scene, const GBuffer& gbuffer,
                          bool maskIsGiven) {
    if (maskIsGiven || (display.show != Show::Lit && display.show != Show::Transmittance)) {
        return {};
    }
    return {.glass = display.glassShadows ? scene.glassTree() : nullptr,
            .translucency = gbuffer.translucencies != nullptr};
}

}  // namespace

struct Renderer::State {
    State(gl::Programs& programs, const GpuScene& gpuScene) : scene(gpuScene), passes(programs) {}

    const GpuScene& scene;
    gl::Passes passes;
    HistoryKeeper historyKeeper;
    // One of these two is in use. The other would not know that its targets have been freed.
    std::optional<Shadows> shadows;
    std::optional<ListedShadows> listed;
    TemporalAntialiasing taa;
    const gl::Texture* image = nullptr;
    const gl::Texture* radiance = nullptr;
    const gl::Texture* visibility = nullptr;
    const gl::Texture* depth = nullptr;
    glm::vec2 jitter{0};
    FrameStats stats;

    template <typename Pixel>
    const gl::Texture& upload(std::string_view name, const Image<Pixel>& given, GLenum format) {
        const gl::Texture& mask = passes.target(name, given.size, format);
        mask.upload(given);
        return mask;
    }

    // The same, if the image is there. Otherwise the plain mask stands for it.
    const gl::Texture& uploadOr(const gl::Texture& plain, std::string_view name,
                                const Image<glm::vec4>* given) {
        return given != nullptr && given->size == plain.size() ? upload(name, *given, GL_RGBA32F) : plain;
    }

    Shaded shadeOne(const ShadowInputs& inputs) {
        if (inputs.settings.display.show == Show::Lights) {
            throw UsageError("--show lights counts the lights of a list: add --lights");
        }
        listed.reset();
        Shadows& one = shadows ? *shadows : shadows.emplace();
        const ShadowOutputs outputs = one.draw(passes, inputs);
        return {.visibility = outputs.visibility,
                .arriving = outputs.arriving,
                .debugView = outputs.debugView,
                .mapBytes = one.map().bytes(),
                .treeBytes = outputs.treeBytes,
                .clearedTexels = one.map().clearedTexels()};
    }

    Shaded shadeList(const ShadowInputs& inputs, const GBuffer& gbuffer, const gl::Texture* givenMask) {
        shadows.reset();
        ListedShadows& many = listed ? *listed : listed.emplace();
        const Show shown = inputs.settings.display.show;
        DirectLight direct(passes, {inputs.view, gbuffer, inputs.history.jitter, shown, givenMask});
        many.draw(passes, inputs, [&](const LightMask& mask) { direct.add(mask); });
        const ListedStats& counted = many.stats();
        Shaded shaded{.visibility = &direct.drawFraction(),
                      .mapBytes = counted.mapBytes,
                      .treeBytes = counted.treeBytes,
                      .clearedTexels = counted.clearedTexels};
        if (shown == Show::Lit) {
            shaded.directLight = &direct.drawRadiance();
        } else if (shown == Show::Transmittance) {
            shaded.transmittance = &direct.drawTransmittance();
        } else if (shown == Show::Penumbra) {
            shaded.debugView = shaded.visibility;
        } else if (shown == Show::ShadowMap) {
            shaded.debugView = &many.drawAtlas(passes, inputs.view.camera.size);
        } else if (shown == Show::Cascades) {
            shaded.debugView = &direct.drawFalseColors();
        } else if (shown == Show::Lights) {
            shaded.debugView = &drawLightCounts(passes, direct.sums());
        }
        return shaded;
    }

    // It gives the history its motion vectors, if anything needs them.
    GBuffer drawSurfaces(const Settings& settings, const View& view, FrameHistory& history, bool redrawAll) {
        const View& last = history.lastView ? *history.lastView : view;
        const bool hasMovers = scene.hasMovers();
        const bool drawsMotion = settings.display.taa || (hasMovers && reusesLastFrame(settings));
        const bool onlyObjectsMoved = hasMovers && !view.lights && last.camera == view.camera &&
                                      last.light == view.light && last.moment != view.moment;
        const Geometry& geometry = drawsMotion ? scene.geometryMoving(passes, last.moment, view.moment)
                                               : scene.geometryAt(passes, view.moment);
        const GBuffer gbuffer = drawGBuffer(passes, geometry, view.camera,
                                            {.jitter = history.jitter,
                                             .keepStillDepth = onlyObjectsMoved && !redrawAll,
                                             .lastCamera = drawsMotion ? &last.camera : nullptr});
        history.motionVectors = gbuffer.motionVectors;
        return gbuffer;
    }

    // `frame` has a picture already if it is not to be lit.
    Accumulated lightAndAntialias(const LightingInputs& inputs, Accumulated frame,
                                  const FrameHistory& history) {
        radiance = inputs.settings.display.show == Show::Lit ? &drawLighting(passes, inputs) : nullptr;
        if (radiance != nullptr) {
            frame.picture = &developPicture(passes, {*radiance, inputs.settings.display,
                                                     scene.ambient(inputs.view.moment).grid().meanAlbedo,
                                                     inputs.view.lights.has_value()});
        }
        if (inputs.settings.display.taa) {
            return taa.draw(passes, {inputs.view.camera, history, inputs.gbuffer.depth, frame});
        }
        if (radiance != nullptr) {
            frame.picture = &smoothEdges(passes, *frame.picture);
        }
        return frame;
    }

    const gl::Texture& show(Show wanted, const gl::Texture* picture, const Shaded& shadow,
                            const ReferenceImages& reference) {
        switch (wanted) {
            case Show::Lit:
            case Show::Transmittance:
                return *picture;
            case Show::Shadow:
                return drawGrey(passes, *visibility);
            case Show::Penumbra:
                return drawGrey(passes, *shadow.debugView);
            case Show::Error:
                return drawError(passes, *visibility, reference);
            case Show::Cost:
                return drawCost(passes, *passes.counter());
            case Show::ShadowMap:
            case Show::Cascades:
            case Show::Lights:
                break;
        }
        return *shadow.debugView;
    }
};

Renderer::Renderer(gl::Programs& programs, const GpuScene& scene)
    : state_(std::make_unique<State>(programs, scene)) {}

Renderer::~Renderer() = default;

void Renderer::draw(const Settings& settings, const FrameOptions& options) {
    State& state = *state_;
    gl::Passes& passes = state.passes;
    const View view = resolveView(settings, state.scene.scene());
    const FloatImage* given = options.givenMask == nullptr && isRayTraced(settings)
                                  ? options.reference.visibility
                                  : options.givenMask;
    const bool showsGiven = given != nullptr && given->size == settings.camera.size;

    std::optional<gl::ReadCounter> counter;
    if (options.countWork || settings.display.show == Show::Cost) {
        counter.emplace(settings.camera.size);
    }
    passes.beginFrame(counter ? &*counter : nullptr);
    FrameHistory history = state.historyKeeper.beginFrame(settings, view, passes.programs().generation());
    // The camera goes first, so that the map can be fitted to what it sees.
    const GBuffer gbuffer = state.drawSurfaces(settings, view, history, options.redrawAll);
    const ShadowInputs inputs{settings,
                              view,
                              history,
                              state.scene.geometryAt(passes, view.moment),
                              state.scene.rayTree(),
                              gbuffer.depth,
                              gbuffer.faceNormals,
                              gbuffer.stillDepth,
                              options.redrawAll,
                              lightThrough(settings.display, state.scene, gbuffer, showsGiven)};
    const gl::Texture* givenMask = showsGiven ? &state.upload("given mask", *given, GL_R32F) : nullptr;
    const bool showsColors = given == options.reference.visibility &&
                             (settings.display.glassShadows || state.scene.glassTree() == nullptr);
    const ReferenceImages colors = showsColors ? options.reference : ReferenceImages();
    const gl::Texture* coloredMask =
        showsGiven ? &state.uploadOr(*givenMask, "given mask in colour", colors.colored) : nullptr;
    const Shaded shadow =
        view.lights ? state.shadeList(inputs, gbuffer, coloredMask) : state.shadeOne(inputs);

    Accumulated frame{.visibility = showsGiven ? givenMask : shadow.visibility};
    if (settings.display.show == Show::Transmittance) {
        frame.picture =
            showsGiven ? &drawTransmittance(
                             passes, state.uploadOr(*givenMask, "given transmittance", colors.transmittance))
            : view.lights ? shadow.transmittance
                          : &drawTransmittance(passes, *shadow.arriving, view, gbuffer, history.jitter);
    }
    const Accumulated lit = state.lightAndAntialias(
        {settings, view, state.scene, gbuffer, showsGiven ? coloredMask : shadow.arriving, history.jitter,
         shadow.directLight},
        frame, history);
    state.visibility = showsGiven ? givenMask : lit.visibility;
    state.image = &state.show(settings.display.show, lit.picture, shadow, options.reference);
    passes.endFrame();
    gl::requireNoError("drawing a frame");
    state.historyKeeper.endFrame();

    state.depth = &gbuffer.depth;
    state.jitter = history.jitter;
    state.stats = {.mapBytes = shadow.mapBytes + shadow.treeBytes,
                   .targetBytes = passes.targetBytes() + shadow.treeBytes,
                   .cameraTriangles = gbuffer.triangles,
                   .refinedFrames = state.shadows ? state.shadows->refinedFrames() : 0,
                   .listed = state.listed ? std::optional(state.listed->stats()) : std::nullopt};
    if (counter) {
        state.stats.work = {counter->counts(), shadow.clearedTexels, passes.commands()};
    }
}

const gl::Texture& Renderer::image() const {
    return *state_->image;
}

const gl::Texture* Renderer::radiance() const {
    return state_->radiance;
}

const gl::Texture& Renderer::visibility() const {
    return *state_->visibility;
}

const gl::Texture& Renderer::depth() const {
    return *state_->depth;
}

glm::vec2 Renderer::jitter() const {
    return state_->jitter;
}

glsl::MapLayout Renderer::readMapLayout() const {
    return state_->shadows.value().map().readLayout();
}

const FrameStats& Renderer::stats() const {
    state_->stats.lightTriangles = state_->shadows  ? state_->shadows->map().triangles()
                                   : state_->listed ? state_->listed->triangles()
                                                    : 0;
    return state_->stats;
}

gl::PassTimer& Renderer::timer() {
    return state_->passes.timer();
}

}  // namespace penumbra
