#pragma once

#include <memory>

#include "app/launch.h"
#include "bench/benchmark.h"
#include "gl/headless_context.h"
#include "gl/programs.h"
#include "render/gpu_scene.h"
#include "truth/reference.h"

namespace penumbra {

// A launch's scene, loaded and ready to draw with no window.
struct Headless {
    explicit Headless(const Launch& launch);

    // Of the settings, with a line of progress.
    Reference traceReference() const;
    // Throws Error if the driver has reported one. With --gl-debug it reports more, and in its own words.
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

// With a line of progress.
void runToTheEnd(Benchmark& benchmark);

}  // namespace penumbra
