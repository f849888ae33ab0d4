#include "measure/case_timer.h"

#include <algorithm>
#include <chrono>

namespace penumbra {

double median(std::vector<double> values) {
    if (values.empty()) {
        return 0;
    }
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

CaseTimer::CaseTimer(gl::Programs& programs, const GpuScene& scene, Settings settings)
    : renderer_(programs, scene), settings_(std::move(settings)) {
    if (settings_.display.show == Show::Cost) {
        settings_.display.show = Show::Shadow;  // that view instruments every frame
    }
}

void CaseTimer::warmUp() {
    renderer_.draw(settings_, {.redrawAll = true});
    glFinish();
}

void CaseTimer::timeFrame() {
    glFinish();  // a window's own frame may still be in the queue
    const auto start = std::chrono::steady_clock::now();
    renderer_.draw(settings_, {.redrawAll = true});
    glFinish();
    wallMs_.push_back(
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    frames_.push_back(renderer_.times());
}

void CaseTimer::report(CaseResult& result) const {
    const auto medianOf = [this](const auto& measure) {
        std::vector<double> values(frames_.size());
        std::ranges::transform(frames_, values.begin(), measure);
        return median(std::move(values));
    };
    for (const gl::FrameTimes& frame : frames_) {
        for (const gl::PassTime& pass : frame.passes) {
            if (std::ranges::count(result.passes, pass.name, &gl::PassTime::name) == 0) {
                result.passes.push_back(pass);
            }
        }
    }
    for (gl::PassTime& pass : result.passes) {
        pass.ms = medianOf([&](const gl::FrameTimes& frame) {
            const auto found = std::ranges::find(frame.passes, pass.name, &gl::PassTime::name);
            return found == frame.passes.end() ? 0 : found->ms;
        });
    }
    // Sums of the passes' medians, so that a table adds up.
    const gl::FrameTimes typical{.passes = result.passes};
    result.mapMs = typical.totalMs(gl::PassKind::Map);
    result.shadowMs = typical.totalMs(gl::PassKind::Shadow);
    result.frameMs = typical.totalMs();
    result.wallMs = median(wallMs_);
    result.mapBytes = renderer_.stats().mapBytes;
    result.targetBytes = renderer_.stats().targetBytes;
    result.cameraTriangles = renderer_.stats().cameraTriangles;
    result.lightTriangles = renderer_.stats().lightTriangles;
    result.work = renderer_.stats().work;
}

}  // namespace penumbra
