#include "app/window/tuning.h"

#include <utility>

#include "app/tune_views.h"

namespace penumbra {
namespace {

// The search starts from the defaults, with the window's kind of map and any shader of the user's.
Settings startingPoint(const Settings& settings) {
    return withShadowsOf(settings, {.technique = {.shader = settings.technique.shader},
                                    .map = {.splits = settings.map.splits}});
}

TuneViews viewsFor(const Settings& settings, const LoadedScene& loaded) {
    const Launch launch = launchWithLightOf(startingPoint(settings), *loaded.scene);
    return seededTuneViews(launch, loaded);
}

}  // namespace

Tuning::Tuning(gl::Programs& programs, const GpuScene& gpuScene, const LoadedScene& loaded,
               const Settings& settings, TuneOptions options)
    : programs_(programs),
      gpuScene_(gpuScene),
      loaded_(loaded),
      options_(std::move(options)),
      views_(std::async(std::launch::async, viewsFor, settings, loaded)) {}

void Tuning::advance() {
    if (views_.valid() && views_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
        tuner_ = std::make_unique<Tuner>(programs_, gpuScene_, loaded_.scene, views_.get(), options_);
    }
    if (!tuner_) {
        return;
    }
    const auto deadline = TuneOptions::Clock::now() + std::chrono::milliseconds(15);
    while (!tuner_->finished() && TuneOptions::Clock::now() < deadline) {
        tuner_->step();
    }
    if (revision_ != tuner_->revision()) {
        revision_ = tuner_->revision();
        results_ = tuner_->results();
    }
    if (tuner_->finished()) {
        stop();
    }
}

void Tuning::stop() {
    views_ = {};
    tuner_.reset();
}

TaskProgress Tuning::progress() const {
    return tuner_ ? TaskProgress{tuner_->stage(), tuner_->progress()}
                  : TaskProgress{"Finding views to tune in", 0};
}

}  // namespace penumbra
