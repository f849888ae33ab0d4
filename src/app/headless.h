#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "app/placed_walk.h"
#include "bench/benchmark.h"
#include "gl/headless_context.h"
#include "gl/programs.h"
#include "render/gpu_scene.h"
#include "truth/reference.h"

namespace penumbra {

// A launch's scene, loaded and ready to draw with no window.
struct Headless {
    enum class Views : std::uint8_t { One, Any };

    explicit Headless(const Launch& launch, Views allowed = Views::One);

    // Of the settings, with a line of progress.
    Reference traceReference() const;
    // Throws Error if the driver has reported one. With --gl-debug it reports more, and in its own words.
    void checkDriver() const;

    bool debug;
    LoadedScene loaded;
    std::shared_ptr<const Scene> scene;
    std::optional<PlacedWalk> walk;
    std::vector<PlacedView> views;  // those that --view names, or the start of the walk
    Settings settings;              // of the first
    gl::HeadlessContext context;
    gl::Programs programs;
    GpuScene gpuScene;
};

// With a line of progress.
void runToTheEnd(Benchmark& benchmark);

}  // namespace penumbra
