#pragma once

#include <memory>

#include "app/launch.h"
#include "gl/context.h"
#include "gl/programs.h"
#include "measure/reference.h"
#include "render/gpu_scene.h"

namespace penumbra {

// A launch's scene, loaded and ready to draw with no window.
struct Headless {
    explicit Headless(const Launch& launch);

    // Of the settings, with a line of progress.
    Reference traceReference() const;
    // Throws Error if --gl-debug was given and the driver has reported any.
    void checkDriver() const;

    bool debug;
    std::shared_ptr<const Scene> scene;
    Settings settings;  // ready for resolveView
    gl::HeadlessContext context;
    gl::Programs programs;
    GpuScene gpuScene;

private:
    Headless(const Launch& launch, const LoadedScene& loaded);
};

}  // namespace penumbra
