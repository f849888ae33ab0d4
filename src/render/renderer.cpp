#include "render/renderer.h"

#include "gl/context.h"
#include "placement/resolve_view.h"
#include "render/antialiasing.h"
#include "render/debug_views.h"
#include "render/gbuffer.h"
#include "render/lighting.h"
#include "shadows/shadows.h"
#include "shadows/technique_list.h"

namespace penumbra {

struct Renderer::State {
    State(gl::Programs& programs, const GpuScene& gpuScene) : scene(gpuScene), passes(programs) {}

    const GpuScene& scene;
    gl::Passes passes;
    HistoryKeeper historyKeeper;
    Shadows shadows;
    TemporalAntialiasing taa;
    const gl::Texture* image = nullptr;
    const gl::Texture* visibility = nullptr;
    const gl::Texture* depth = nullptr;
    glm::vec2 jitter{0};
    FrameStats stats;

    const gl::Texture& uploadMask(const FloatImage& given) {
        const gl::Texture& mask = passes.target("given mask", given.size, GL_R32F);
        mask.upload(given);
        return mask;
    }

    // It gives the history its motion vectors, if anything needs them.
    GBuffer drawSurfaces(const Settings& settings, const View& view, FrameHistory& history, bool redrawAll) {
        const View& last = history.lastView ? *history.lastView : view;
        const bool hasMovers = scene.hasMovers();
        const bool drawsMotion = settings.display.taa || (hasMovers && reusesLastFrame(settings));
        const bool onlyObjectsMoved =
            hasMovers && last.camera == view.camera && last.light == view.light && last.moment != view.moment;
        const Geometry& geometry = drawsMotion ? scene.geometryMoving(passes, last.moment, view.moment)
                                               : scene.geometryAt(passes, view.moment);
        const GBuffer gbuffer = drawGBuffer(passes, geometry, view.camera,
                                            {.jitter = history.jitter,
                                             .keepStillDepth = onlyObjectsMoved && !redrawAll,
                                             .lastCamera = drawsMotion ? &last.camera : nullptr});
        history.motionVectors = gbuffer.motionVectors;
        return gbuffer;
    }

    Accumulated lightAndAntialias(const LightingInputs& inputs, const FrameHistory& history) {
        Accumulated frame{.visibility = &inputs.visibility};
        if (inputs.settings.display.show == Show::Lit) {
            frame.picture = &drawLighting(passes, inputs);
        }
        if (inputs.settings.display.taa) {
            return taa.draw(passes, {inputs.view.camera, history, inputs.gbuffer.depth, frame});
        }
        if (frame.picture != nullptr) {
            frame.picture = &smoothEdges(passes, *frame.picture);
        }
        return frame;
    }

    const gl::Texture& show(Show wanted, const gl::Texture* picture, const ShadowOutputs& shadow,
                            const ReferenceImages& reference) {
        switch (wanted) {
            case Show::Lit:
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
    const ShadowOutputs shadow = state.shadows.draw(
        passes, {settings, view, history, state.scene.geometryAt(passes, view.moment), state.scene.rayTree(),
                 gbuffer.depth, gbuffer.faceNormals, gbuffer.stillDepth, options.redrawAll});
    const gl::Texture& mask = showsGiven ? state.uploadMask(*given) : *shadow.visibility;
    const Accumulated lit =
        state.lightAndAntialias({settings, view, state.scene, gbuffer, mask, history.jitter}, history);
    state.visibility = showsGiven ? &mask : lit.visibility;
    state.image = &state.show(settings.display.show, lit.picture, shadow, options.reference);
    passes.endFrame();
    gl::requireNoError("drawing a frame");
    state.historyKeeper.endFrame();

    state.depth = &gbuffer.depth;
    state.jitter = history.jitter;
    state.stats = {.mapBytes = state.shadows.map().bytes() + shadow.treeBytes,
                   .targetBytes = passes.targetBytes() + shadow.treeBytes,
                   .cameraTriangles = gbuffer.triangles,
                   .refinedFrames = state.shadows.refinedFrames()};
    if (counter) {
        state.stats.work = {counter->counts(), state.shadows.map().clearedTexels(), passes.commands()};
    }
}

const gl::Texture& Renderer::image() const {
    return *state_->image;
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
    return state_->shadows.map().readLayout();
}

const FrameStats& Renderer::stats() const {
    state_->stats.lightTriangles = state_->shadows.map().triangles();
    return state_->stats;
}

gl::PassTimer& Renderer::timer() {
    return state_->passes.timer();
}

}  // namespace penumbra
