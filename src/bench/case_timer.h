#pragma once

#include <vector>

#include "bench/bench_results.h"
#include "bench/sampler.h"
#include "bench/swimming.h"
#include "render/renderer.h"

namespace penumbra {

// Times whole frames of one case, on a renderer of its own.
class CaseTimer {
public:
    // `frames` counts those that warm up too.
    CaseTimer(gl::Programs& programs, const GpuScene& scene, const Case& subject, int frames);

    // Forgets the times so far, and goes on with the same renderer, so that nothing need warm up again.
    void restart(const Case& subject, int frames);

    void warmUp();
    // Returns the whole cost of each timed frame.
    std::vector<double> take(const Sampler::Turn& turn);
    // One more frame, instrumented and not timed. It comes last.
    void countFrame() { renderer_.draw(settings_, {.redrawAll = true, .countWork = true}); }
    FloatImage lastVisibility() const { return renderer_.visibility().readFloat(); }
    std::size_t targetBytes() const { return renderer_.stats().targetBytes; }
    // Fills in the times and the frame's statistics.
    void report(CaseResult& result) const;

private:
    Settings nextFrame();
    void raiseClocks(int frames);

    Renderer renderer_;
    const Scene& scene_;
    Settings settings_;
    Settings lastDrawn_;
    Motion motion_ = Motion::None;
    Playback playback_;
    int framesLeft_ = 0;
    std::optional<SeenFrame> firstFrame_;
    FrameStats stats_;  // of the last timed frame
    std::vector<gl::FrameTimes> frames_;
    std::vector<double> wallMs_;
    std::vector<double> cpuMs_;
};

}  // namespace penumbra
