#pragma once

#include <chrono>
#include <deque>
#include <memory>
#include <optional>

#include "app/window/frame_timing.h"
#include "render/renderer.h"
#include "shadows/technique_list.h"
#include "truth/score.h"

namespace penumbra {

struct ViewportOptions {
    bool alwaysRedraw = false;
    bool countWork = false;
    bool quiet = true;  // nothing else is using the hardware that draws
    std::shared_ptr<const Reference> reference;
    const FloatImage* givenMask = nullptr;
};

// One side's renderer, with its times and its error.
class Viewport {
public:
    Viewport(gl::Programs& programs, const GpuScene& scene)
        : programs_(programs), renderer_(programs, scene) {}

    // Throws as Renderer::draw does, and is then of no further use. Fair times go to `modeTimes`.
    void draw(const Settings& settings, const ViewportOptions& options, ModeTimes& modeTimes);
    // Whether the last picture was drawn from the same settings and shaders.
    bool shows(const Settings& settings) const;

    const Renderer& renderer() const { return renderer_; }
    const Settings& settings() const { return settings_; }
    const PassHistory& history() const { return history_; }
    // Against the reference of the last frame; empty if it had none.
    const std::optional<Score>& error() const { return error_; }
    // Of the last frame that was counted; empty unless counts are asked for.
    const std::optional<Work>& work() const { return work_; }

private:
    struct FrameInFlight {
        long number = 0;
        Settings settings;
        TimingSchedule::Plan plan;
        bool quiet = true;
    };

    void collectTimes(ModeTimes& modeTimes);
    void updateWork(const Settings& settings, bool wanted);
    void updateError(const Reference* reference);

    gl::Programs& programs_;
    Renderer renderer_;
    Settings settings_;
    int shaderGeneration_ = -1;

    TimingSchedule schedule_;
    long framesDrawn_ = 0;
    std::deque<FrameInFlight> inFlight_;
    PassHistory history_;

    std::optional<Work> work_;
    std::optional<Settings> countedSettings_;

    std::optional<Score> error_;
    int scoredRays_ = 0;
    std::chrono::steady_clock::time_point scoredAt_;
};

}  // namespace penumbra
