#include "bench/case_timer.h"

#include <algorithm>
#include <chrono>

#include "bench/statistics.h"
#include "placement/light_motion.h"
#include "placement/resolve_view.h"

namespace penumbra {

namespace {

using TimerClock = std::chrono::steady_clock;

double msSince(TimerClock::time_point then) {
    return std::chrono::duration<double, std::milli>(TimerClock::now() - then).count();
}

double wholeCost(const gl::FrameTimes& frame) {
    return frame.totalMs(gl::PassKind::Map) + frame.totalMs(gl::PassKind::Shadow);
}

}  // namespace

CaseTimer::CaseTimer(gl::Programs& programs, const GpuScene& scene, const Case& subject, int frames)
    : renderer_(programs, scene), scene_(scene.scene()) {
    restart(subject, frames);
}

void CaseTimer::restart(const Case& subject, int frames) {
    settings_ = lastDrawn_ = subject.settings;
    motion_ = subject.motion;
    playback_ = subject.playback;
    framesLeft_ = frames;
    firstFrame_.reset();
    frames_.clear();
    wallMs_.clear();
    cpuMs_.clear();
    if (motion_ == Motion::Light) {
        pinLamp(settings_, scene_);
    }
    if (settings_.display.show == Show::Cost) {
        settings_.display.show = Show::Shadow;  // that view instruments every frame
    }
}

Settings CaseTimer::nextFrame() {
    --framesLeft_;
    Settings next = playback_.before(settings_, framesLeft_);
    if (motion_ == Motion::Light) {
        constexpr double degreesPerFrame = 0.1;
        circleLight(next, scene_, degreesPerFrame * framesLeft_);
    } else if (motion_ == Motion::Camera && firstFrame_) {
        constexpr int swaySteps = 6;  // out and back, so that a long run meets no wall
        next = alongSwimmingPath(next, *firstFrame_, std::abs(framesLeft_ % (2 * swaySteps) - swaySteps));
    }
    return next;
}

void CaseTimer::warmUp() {
    lastDrawn_ = nextFrame();
    renderer_.draw(lastDrawn_);
    if (motion_ == Motion::Camera && !firstFrame_) {
        firstFrame_ = {resolveView(settings_, scene_).camera, {}, renderer_.depth().readFloat()};
    }
    glFinish();
}

// Nothing moves meanwhile, since there is no telling how many frames this will take.
void CaseTimer::raiseClocks(int frames) {
    for (int frame = 0; frame < frames; ++frame) {
        renderer_.draw(lastDrawn_, {.redrawAll = true});
    }
    glFinish();
}

std::vector<double> CaseTimer::take(const Sampler::Turn& turn) {
    if (turn.timedFrames == 0) {
        raiseClocks(turn.leadFrames);
        return {};
    }
    const int count = turn.leadFrames + turn.timedFrames;
    const long firstTimed = renderer_.timer().frameNumber() + 1 + turn.leadFrames;
    long unread = firstTimed;
    std::vector<double> costs;
    const auto readUpTo = [&](long last) {
        for (; unread <= last; ++unread) {
            costs.push_back(wholeCost(frames_.emplace_back(renderer_.timer().waitFor(unread))));
        }
    };
    glFinish();  // a window's own frame may still be in the queue
    const auto start = TimerClock::now();
    for (int frame = 0; frame < count; ++frame) {
        const Settings settings = nextFrame();
        const auto submitted = TimerClock::now();
        // A pause in a walk must not make the map seem free.
        renderer_.draw(settings, {.redrawAll = motion_ == Motion::None || motion_ == Motion::Walk});
        cpuMs_.push_back(msSince(submitted));
        glFlush();
        readUpTo(renderer_.timer().frameNumber() - gl::PassTimer::framesInFlight);
    }
    glFinish();
    wallMs_.push_back(msSince(start) / count);
    readUpTo(renderer_.timer().frameNumber());
    stats_ = renderer_.stats();
    return costs;
}

void CaseTimer::report(CaseResult& result) const {
    const auto each = [this](const auto& measure) {
        std::vector<double> values(frames_.size());
        std::ranges::transform(frames_, values.begin(), measure);
        return values;
    };
    for (const gl::FrameTimes& frame : frames_) {
        for (const gl::PassTime& pass : frame.passes) {
            if (std::ranges::count(result.passes, pass.name, &gl::PassTime::name) == 0) {
                result.passes.push_back(pass);
            }
        }
    }
    for (gl::PassTime& pass : result.passes) {
        const std::vector<double> ms = each([&](const gl::FrameTimes& frame) {
            const auto found = std::ranges::find(frame.passes, pass.name, &gl::PassTime::name);
            return found == frame.passes.end() ? 0 : found->ms;
        });
        pass.ms = median(ms);
        pass.spread = spread(ms);
    }
    // Sums of the passes' medians, so that a table adds up.
    const gl::FrameTimes typical{.passes = result.passes};
    result.mapMs = typical.totalMs(gl::PassKind::Map);
    result.shadowMs = typical.totalMs(gl::PassKind::Shadow);
    result.frameMs = typical.totalMs();
    result.wallMs = median(wallMs_);
    result.cpuMs = median(cpuMs_);
    const auto spreadOf = [&](gl::PassKind kind) {
        return spread(each([kind](const gl::FrameTimes& frame) { return frame.totalMs(kind); }));
    };
    result.spread = {.map = spreadOf(gl::PassKind::Map),
                     .shadow = spreadOf(gl::PassKind::Shadow),
                     .whole = spread(each(wholeCost)),
                     .frame = spread(each([](const gl::FrameTimes& frame) { return frame.totalMs(); })),
                     .wall = spread(wallMs_)};
    for (const gl::FrameTimes& frame : frames_) {
        result.mapFrames.add(frame.totalMs(gl::PassKind::Map), frames_.size());
        result.wholeFrames.add(wholeCost(frame), frames_.size());
    }
    result.mapBytes = stats_.mapBytes;
    result.targetBytes = stats_.targetBytes;
    result.cameraTriangles = stats_.cameraTriangles;
    result.lightTriangles = stats_.lightTriangles;
    result.work = renderer_.stats().work;
}

}  // namespace penumbra
