#include "app/window/viewport.h"

namespace penumbra {

void Viewport::draw(const Settings& settings, const ViewportOptions& options, ModeTimes& modeTimes) {
    if (shaderGeneration_ != programs_.generation()) {
        schedule_.restart();
        countedSettings_.reset();
    }
    if (!shows(settings)) {
        error_.reset();
    }
    updateWork(settings, options.countWork);
    const TimingSchedule::Plan plan = schedule_.next(settings, options.alwaysRedraw, options.quiet,
                                                     TimingSchedule::framesToTime(history_.wholeFrameMs()));
    FrameOptions frame{.redrawAll = plan.redrawAll, .givenMask = options.givenMask};
    if (options.reference) {
        frame.reference = ReferenceImages::of(*options.reference);
    }
    renderer_.draw(settings, frame);
    settings_ = settings;
    shaderGeneration_ = programs_.generation();

    ++framesDrawn_;
    if (renderer_.stats().work) {
        work_ = renderer_.stats().work;  // an instrumented frame's times are left out
    } else if (options.givenMask == nullptr) {
        inFlight_.push_back({framesDrawn_, settings, plan, options.quiet});
    }
    collectTimes(modeTimes);
    updateError(options.reference.get());
}

bool Viewport::shows(const Settings& settings) const {
    return settings == settings_ && shaderGeneration_ == programs_.generation();
}

// Times arrive some frames late, and belong to the settings of then.
void Viewport::collectTimes(ModeTimes& modeTimes) {
    constexpr std::size_t longestDelay = 8;
    const gl::FrameTimes& times = renderer_.times();
    while (!inFlight_.empty() &&
           (inFlight_.front().number <= times.frame || inFlight_.size() > longestDelay)) {
        const FrameInFlight& frame = inFlight_.front();
        if (frame.number == times.frame) {
            history_.add(times, frame.plan.redrawAll);
            // Showing the penumbra makes a technique do other work than it needs to.
            if (frame.plan.timed && !isRayTraced(frame.settings) &&
                frame.settings.display.show != Show::Penumbra) {
                modeTimes.record(frame.settings, times);
            } else if (frame.quiet && !frame.plan.redrawAll && !history_.keptAny(gl::PassKind::Shadow)) {
                modeTimes.refresh(frame.settings, times.totalMs(gl::PassKind::Shadow));
            }
        }
        inFlight_.pop_front();
    }
}

// Counting stalls the GPU, so it takes one extra frame, once the view has come to rest.
void Viewport::updateWork(const Settings& settings, bool wanted) {
    // An animation never rests, so it is counted at one moment.
    Settings view = settings;
    view.animation.time = settings_.animation.time;
    if (countedSettings_) {
        countedSettings_->animation.time = settings.animation.time;
    }
    if (!wanted) {
        work_.reset();
        countedSettings_.reset();
    } else if (shows(view) && countedSettings_ != settings) {
        renderer_.draw(settings, {.redrawAll = true, .countWork = true});
        ++framesDrawn_;
        work_ = renderer_.stats().work;
        countedSettings_ = settings;
    }
}

// Reading the mask back stalls the GPU, so it is done only as often as a number can be read.
void Viewport::updateError(const Reference* reference) {
    constexpr std::chrono::milliseconds interval{400};
    const auto now = std::chrono::steady_clock::now();
    if (reference == nullptr || isRayTraced(settings_)) {
        error_.reset();
    } else if (!error_ || reference->rays != scoredRays_ || now - scoredAt_ >= interval) {
        scoredRays_ = reference->rays;
        error_ = score(renderer_.visibility().readFloat(), *reference);
        scoredAt_ = now;
    }
}

}  // namespace penumbra
