#include "app/headless.h"

#include <mutex>

#include <fmt/format.h>

#include "app/console.h"
#include "base/error.h"
#include "scene/load_scene.h"

namespace penumbra {
namespace {

Scene loadWithProgress(const Launch& launch) {
    ProgressLine progress;
    std::mutex showing;
    return loadScene(launch.scene, {.zUp = launch.settings.scene.up == UpAxis::Z,
                                    .ground = launch.settings.scene.ground,
                                    .progress = [&](float fraction, std::string_view stage) {
                                        const std::scoped_lock lock(showing);
                                        progress.show(stage, fraction);
                                    }});
}

Settings placedSettings(const Launch& launch, const Scene& scene) {
    const Settings& given = launch.settings;
    const bool complete = given.camera.eye && given.camera.target && given.light.sunDir &&
                          launch.view.empty() && given.light.sceneLight.empty();
    return complete ? given : placeView(launch, scene, sceneViews(scene, launch.scene));
}

}  // namespace

Headless::Headless(const Launch& launch)
    : debug(launch.glDebug),
      scene(std::make_shared<const Scene>(loadWithProgress(launch))),
      settings(placedSettings(launch, *scene)),
      context(launch.glDebug),
      programs(launch.shaderDirectory),
      gpuScene(*scene) {
    for (const std::string& warning : scene->warnings) {
        printWarning(warning);
    }
    if (scene->assembly.rig.clips.empty() && (settings.animation.time >= 0 || launch.play.value_or(false))) {
        printWarning(scene->name + " has no animation, so it stays at rest");
    }
    resolveView(settings, *scene);  // for its errors
    programs.dumpTo(launch.dumpShaders);
}

void Headless::checkDriver() const {
    const std::vector<std::string> errors = gl::takeDebugErrors();
    if (debug && !errors.empty()) {
        throw Error(fmt::format("the OpenGL driver reported {} error(s). The first: {}", errors.size(),
                                errors.front()));
    }
}

}  // namespace penumbra
