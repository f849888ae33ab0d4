#include "app/headless.h"

#include <fmt/format.h>

#include "app/console.h"
#include "base/error.h"
#include "gl/bc7.h"
#include "gl/context.h"
#include "placement/resolve_view.h"
#include "views/shut_in_lamps.h"
#include "views/view_list.h"

namespace penumbra {
namespace {

LoadedScene openWithProgress(const Launch& launch) {
    const Settings& given = launch.settings;
    const bool complete = given.camera.eye && given.camera.target && given.light.sunDir &&
                          launch.view.empty() && launch.walk.empty() && given.light.sceneLight.empty();
    ProgressLine progress;
    // The command's own context is made later, so that a bad file is refused before a driver is loaded.
    const auto decodeBc7 = [&](const std::vector<Bc7Image>& images) {
        const gl::HeadlessContext context(false, launch.gpu);
        return gl::decodeBc7(images);
    };
    return openScene(
        {launch.scene, given.scene}, launch.guessable,
        {.progress = [&](float fraction, std::string_view stage) { progress.show(stage, fraction); },
         .decodeBc7 = decodeBc7,
         .wantsViews = !complete});
}

std::vector<PlacedView> placedViews(const Launch& launch, Headless::Views allowed,
                                    const LoadedScene& loaded) {
    std::vector<PlacedView> placed;
    if (loaded.views.empty()) {
        placed.push_back({"given", launch.settings});
    } else if (allowed == Headless::Views::One) {
        placed.push_back({launch.view, placeView(launch, *loaded.scene, loaded.views)});
    } else {
        for (const NamedView& view : listedViews(launch.view, *loaded.scene, loaded.views)) {
            placed.push_back({view.name, settingsInView(launch, *loaded.scene, view)});
        }
    }
    for (PlacedView& view : placed) {
        view.settings.scene = loaded.source.settings;
    }
    return placed;
}

}  // namespace

Headless::Headless(const Launch& launch, Views allowed)
    : debug(launch.glDebug),
      loaded(openWithProgress(launch)),
      scene(loaded.scene),
      walk(launch.walk.empty() ? std::nullopt : std::optional(placeWalk(launch, loaded))),
      views(walk ? std::vector<PlacedView>{{"walk", walk->settings}} : placedViews(launch, allowed, loaded)),
      settings(views.front().settings),
      context(launch.glDebug, launch.gpu),
      programs(launch.shaderDirectory),
      gpuScene(*scene) {
    for (const Guess& guess : loaded.guesses) {
        printNote(guess.announcement());
    }
    for (const std::string& note : scene->notes) {
        printNote(note);
    }
    for (const std::string& warning : scene->warnings) {
        printWarning(warning);
    }
    if (scene->assembly.rig.clips.empty() &&
        ((settings.animation.time >= 0 && !walk) || launch.play.value_or(false))) {
        printWarning(scene->name + " has no animation, so it stays at rest");
    }
    for (const PlacedView& view : views) {
        resolveView(view.settings, *scene);  // for its errors
    }
    if (const View first = resolveView(settings, *scene); first.lights && !first.lights->empty()) {
        const RayScene rays(*scene, RayScene::Build::ForFewRays, first.moment);
        if (const std::vector<ShutInLamp> shutIn = findShutInLamps(rays, *first.lights); !shutIn.empty()) {
            printWarning(describeShutInLamps(shutIn));
        }
    }
    if (settings.light.list.isOfScene() && scene->assembly.lights.empty()) {
        printWarning(scene->name + " has no lights of its own, so it has ambient light alone");
    }
    programs.dumpTo(launch.dumpShaders);
}

Reference Headless::traceReference() const {
    ProgressLine progress;
    return penumbra::traceReference(*scene, resolveView(settings, *scene), settings.technique.rays,
                                    [&](float done) { progress.show("Tracing the reference", done); });
}

void Headless::checkDriver() const {
    const std::vector<std::string> errors = gl::takeDebugErrors();
    if (debug && !errors.empty()) {
        throw Error(fmt::format("the OpenGL driver reported {} error(s). The first: {}", errors.size(),
                                errors.front()));
    }
    gl::requireNoError("reading the results");
}

void runToTheEnd(Benchmark& benchmark) {
    ProgressLine progress;
    while (!benchmark.finished()) {
        progress.show(benchmark.stage(), benchmark.progress());
        benchmark.step();
    }
}

}  // namespace penumbra
