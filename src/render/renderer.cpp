#include "render/renderer.h"

#include "gl/context.h"
#include "placement/resolve_view.h"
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
    Shadows shadows;
    const gl::Texture* image = nullptr;
    const gl::Texture* visibility = nullptr;
    const gl::Texture* depth = nullptr;
    FrameStats stats;

    const gl::Texture& uploadMask(const FloatImage& given) {
        const gl::Texture& mask = passes.target("given mask", given.size, GL_R32F);
        mask.upload(given);
        return mask;
    }

    const gl::Texture& show(const LightingInputs& lighting, const ShadowOutputs& shadow,
                            const ReferenceImages& reference) {
        switch (lighting.settings.display.show) {
            case Show::Lit:
                return drawLighting(passes, lighting);
            case Show::Shadow:
                return drawGrey(passes, lighting.visibility);
            case Show::Penumbra:
                return drawGrey(passes, *shadow.debugView);
            case Show::Error:
                return drawError(passes, lighting.visibility, reference);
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
    const Geometry& geometry = state.scene.geometryAt(passes, view.moment);
    const bool onlyObjectsMove =
        !options.redrawAll && geometry.instances().anyMoves() && state.shadows.onlyObjectsMoved(view);
    // The camera goes first, so that the map can be fitted to what it sees.
    const GBuffer gbuffer = drawGBuffer(passes, geometry, view.camera, onlyObjectsMove);
    const ShadowOutputs shadow =
        state.shadows.draw(passes, {settings, view, geometry, gbuffer.depth, gbuffer.faceNormals,
                                    gbuffer.stillDepth, options.redrawAll});
    state.visibility = showsGiven ? &state.uploadMask(*given) : shadow.visibility;
    state.image =
        &state.show({settings, view, state.scene, gbuffer, *state.visibility}, shadow, options.reference);
    passes.endFrame();
    gl::requireNoError("drawing a frame");

    state.depth = &gbuffer.depth;
    state.stats = {.mapBytes = state.shadows.map().bytes(),
                   .targetBytes = passes.targetBytes(),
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
