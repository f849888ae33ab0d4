#pragma once

#include <future>
#include <memory>
#include <optional>

#include "app/window/scene_loader.h"
#include "tune/tuner.h"

namespace penumbra {

// One run of the tuner in the window, under the window's light and at its size.
class Tuning {
public:
    // The arguments but `settings` and `options` must outlive this.
    Tuning(gl::Programs& programs, const GpuScene& gpuScene, const LoadedScene& loaded,
           const Settings& settings, TuneOptions options);

    // Does about as much work as a frame takes. Throws Error.
    void advance();
    void stop();
    bool running() const { return views_.valid() || tuner_; }

    TaskProgress progress() const;
    // The best so far.
    const std::optional<TuneResults>& results() const { return results_; }

private:
    gl::Programs& programs_;
    const GpuScene& gpuScene_;
    const LoadedScene& loaded_;
    TuneOptions options_;
    std::future<TuneViews> views_;
    std::unique_ptr<Tuner> tuner_;
    std::size_t revision_ = 0;
    std::optional<TuneResults> results_;
};

}  // namespace penumbra
