#include "app/window/frame_timing.h"

#include <algorithm>

#include "app/window/comparison.h"
#include "bench/statistics.h"
#include "shadows/technique_list.h"

namespace penumbra {
namespace {

bool sameShadows(const Settings& a, const Settings& b) {
    return a.technique == b.technique && a.map == b.map;
}

PassHistory::Totals totalsOf(const gl::FrameTimes& times) {
    return {times.totalMs(gl::PassKind::Map), times.totalMs(gl::PassKind::Shadow), times.totalMs()};
}

template <typename Measure>
std::vector<double> eachOf(const std::deque<PassHistory::Totals>& samples, Measure measure) {
    std::vector<double> values(samples.size());
    std::ranges::transform(samples, values.begin(), measure);
    return values;
}

}  // namespace

int TimingSchedule::framesToTime(double frameMs) {
    constexpr double monitorFrameMs = 1000.0 / 60;
    return frameMs > 0
               ? std::max(static_cast<int>(500 / std::max(frameMs, monitorFrameMs)), fewestTimedFrames)
               : fewestTimedFrames;
}

TimingSchedule::Plan TimingSchedule::next(const Settings& settings, bool alwaysRedraw, bool quiet,
                                          int timedFrames) {
    const bool changed = !started_ || !sameShadows(last_, settings) || last_.scene != settings.scene ||
                         last_.light != settings.light || last_.display != settings.display;
    const bool compiles = !started_ || !sameShadows(last_, settings) ||
                          last_.light.kind != settings.light.kind ||
                          last_.light.list.isOn() != settings.light.list.isOn();
    if (changed || (cameraMoved_ && last_ == settings)) {
        framesLeft_ = timedFrames;
    }
    cameraMoved_ = !changed && last_ != settings;
    started_ = true;
    last_ = settings;

    const bool timed = quiet && !compiles && (alwaysRedraw || framesLeft_ > 0);
    if (timed && framesLeft_ > 0) {
        --framesLeft_;
    }
    return {.redrawAll = alwaysRedraw || changed || timed, .timed = timed};
}

void PassHistory::add(const gl::FrameTimes& times, bool whole) {
    // Averages over about a fifth of a second of GPU time, and so not at all on a slow renderer.
    const double weight = std::clamp(times.totalMs() / 200, 0.05, 1.0);
    for (Row& row : rows_) {
        row.kept = true;
    }
    auto next = rows_.begin();
    for (const gl::PassTime& pass : times.passes) {
        auto row = std::ranges::find(rows_, pass.name, [](const Row& each) { return each.pass.name; });
        if (row == rows_.end()) {
            row = rows_.insert(next, {pass});
        }
        row->pass.ms += weight * (pass.ms - row->pass.ms);
        row->kept = false;
        next = row + 1;
    }
    if (whole) {
        std::erase_if(rows_, [](const Row& row) { return row.kept; });
    }
    frames_.push_back(totalsOf(times));
    if (frames_.size() > length) {
        frames_.pop_front();
    }
}

double PassHistory::drawnMs(std::optional<gl::PassKind> kind) const {
    double sum = 0;
    for (const Row& row : rows_) {
        sum += row.kept || row.pass.kind != kind.value_or(row.pass.kind) ? 0 : row.pass.ms;
    }
    return sum;
}

double PassHistory::wholeFrameMs() const {
    double sum = 0;
    for (const Row& row : rows_) {
        sum += row.pass.ms;
    }
    return sum;
}

bool PassHistory::keptAny(gl::PassKind kind) const {
    return std::ranges::any_of(rows_, [kind](const Row& row) { return row.kept && row.pass.kind == kind; });
}

double ModeTimes::Mode::mapMs() const {
    return median(eachOf(samples, &PassHistory::Totals::mapMs));
}

double ModeTimes::Mode::shadowMs() const {
    return median(eachOf(samples, &PassHistory::Totals::shadowMs));
}

double ModeTimes::Mode::wholeSpread() const {
    return spread(
        eachOf(samples, [](const PassHistory::Totals& each) { return each.mapMs + each.shadowMs; }));
}

bool ModeTimes::ties(const Mode& mode) const {
    return std::ranges::any_of(modes_, [&](const Mode& other) {
        return &other != &mode && comparable(other.settings, mode.settings) &&
               withinSpread(mode.wholeMs(), mode.wholeSpread(), other.wholeMs(), other.wholeSpread());
    });
}

bool comparable(const Settings& then, const Settings& now) {
    return std::ranges::all_of(allSettings(), [&](const Setting& setting) {
        const bool counts = isShared(setting) && setting.group != SettingGroup::Display &&
                            setting.group != SettingGroup::Animation &&
                            (setting.matters == nullptr || setting.matters(now));
        return !counts || setting.get(now) == setting.get(then);
    });
}

void ModeTimes::record(const Settings& settings, const gl::FrameTimes& times) {
    const std::string name = modeName(settings);
    auto mode = std::ranges::find(modes_, name, &Mode::name);
    if (mode == modes_.end()) {
        mode = modes_.insert(modes_.end(), {name, settings});
    }
    if (!sameShadows(mode->settings, settings)) {
        mode->samples.clear();
    }
    mode->settings = settings;
    mode->samples.push_back(totalsOf(times));
    while (std::ssize(mode->samples) > TimingSchedule::framesToTime(times.totalMs())) {
        mode->samples.pop_front();
    }
}

void ModeTimes::refresh(const Settings& settings, double shadowMs) {
    constexpr std::size_t mostSamples = 31;
    const auto mode = std::ranges::find(modes_, settings, &Mode::settings);
    if (mode == modes_.end()) {
        return;
    }
    mode->samples.push_back({.mapMs = mode->mapMs(), .shadowMs = shadowMs});
    if (mode->samples.size() > mostSamples) {
        mode->samples.pop_front();
    }
}

const ModeTimes::Mode* ModeTimes::find(const Settings& settings) const {
    const auto mode = std::ranges::find(modes_, modeName(settings), &Mode::name);
    return mode == modes_.end() ? nullptr : &*mode;
}

std::string modeName(const Settings& settings) {
    std::string name = settings.technique.name;
    const Setting& checkerboard = *findSetting("checkerboard");
    if (settings.technique.checkerboard != Checkerboard::Off && settingApplies(checkerboard, settings)) {
        name += ", " + std::get<std::string>(checkerboard.get(settings));
    }
    return refines(settings) ? name + ", refine" : name;
}

}  // namespace penumbra
