#include "measure/case_timer.h"

#include <algorithm>
#include <chrono>

#include "views/camera_control.h"

namespace penumbra {

double median(std::vector<double> values) {
    if (values.empty()) {
        return 0;
    }
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

CaseTimer::CaseTimer(gl::Programs& programs, const GpuScene& scene, const Case& subject, int frames)
    : renderer_(programs, scene),
      scene_(scene.scene()),
      settings_(subject.settings),
      motion_(subject.motion),
      plays_(subject.plays),
      framesLeft_(frames) {
    if (motion_ == Motion::Light) {
        pinLamp(settings_, scene_);
    }
    if (settings_.display.show == Show::Cost) {
        settings_.display.show = Show::Shadow;  // that view instruments every frame
    }
}

Settings CaseTimer::nextFrame() {
    --framesLeft_;
    Settings next = plays_ ? playedBefore(settings_, framesLeft_) : settings_;
    if (motion_ == Motion::Light) {
        constexpr double degreesPerFrame = 0.1;
        circleLight(next, degreesPerFrame * framesLeft_);
    } else if (motion_ == Motion::Camera && firstFrame_) {
        constexpr int swaySteps = 6;  // out and back, so that a long run meets no wall
        next = alongSwimmingPath(next, *firstFrame_, std::abs(framesLeft_ % (2 * swaySteps) - swaySteps));
    }
    return next;
}

void CaseTimer::warmUp() {
    renderer_.draw(nextFrame(), {.redrawAll = motion_ == Motion::None});
    if (motion_ == Motion::Camera && !firstFrame_) {
        firstFrame_ = {resolveView(settings_, scene_).camera, {}, renderer_.depth().readFloat()};
    }
    glFinish();
}

void CaseTimer::timeFrame() {
    const Settings settings = nextFrame();
    glFinish();  // a window's own frame may still be in the queue
    const auto start = std::chrono::steady_clock::now();
    renderer_.draw(settings, {.redrawAll = motion_ == Motion::None});
    glFinish();
    wallMs_.push_back(
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    frames_.push_back(renderer_.times());
    stats_ = renderer_.stats();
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
    for (const gl::FrameTimes& frame : frames_) {
        const double mapMs = frame.totalMs(gl::PassKind::Map);
        result.mapFrames.add(mapMs, frames_.size());
        result.wholeFrames.add(mapMs + frame.totalMs(gl::PassKind::Shadow), frames_.size());
    }
    result.mapBytes = stats_.mapBytes;
    result.targetBytes = stats_.targetBytes;
    result.cameraTriangles = stats_.cameraTriangles;
    result.lightTriangles = stats_.lightTriangles;
    result.work = renderer_.stats().work;
}

}  // namespace penumbra
