#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "gl/pass_timer.h"
#include "settings/settings.h"

namespace penumbra {

// A renderer keeps what it can from the last frame, so most frames say little about a technique's cost.
// This asks for a few whole frames after each change, and whenever the camera comes to rest.
class TimingSchedule {
public:
    static constexpr int fewestTimedFrames = 3;
    // As many as fill half a second, since the first few on a GPU run at idle clocks.
    static int framesToTime(double frameMs);

    struct Plan {
        bool redrawAll = false;
        bool timed = false;  // whole, and not the first with these settings, which compiles their shaders
    };
    // `quiet` is false while other work would spoil the times; the timed frames then wait.
    Plan next(const Settings& settings, bool alwaysRedraw, bool quiet, int timedFrames = fewestTimedFrames);
    void restart() { *this = {}; }

private:
    Settings last_;
    bool started_ = false;
    bool cameraMoved_ = false;
    int framesLeft_ = 0;
};

// The passes of recent frames, steadied for reading.
class PassHistory {
public:
    static constexpr std::size_t length = 90;

    struct Row {
        gl::PassTime pass;
        bool kept = false;  // not drawn in the last frame: its result was still good
    };
    struct Totals {
        double mapMs = 0;
        double shadowMs = 0;
        double frameMs = 0;
    };

    // A `whole` frame has every pass, so any other row is dropped.
    void add(const gl::FrameTimes& times, bool whole);

    const std::vector<Row>& rows() const { return rows_; }
    const std::deque<Totals>& frames() const { return frames_; }  // oldest first
    double drawnMs(std::optional<gl::PassKind> kind = {}) const;  // the sum of the rows not kept
    double wholeFrameMs() const;                                  // and of them all
    bool keptAny(gl::PassKind kind) const;

private:
    std::vector<Row> rows_;
    std::deque<Totals> frames_;
};

// The last cost of each mode tried, in order of first use.
class ModeTimes {
public:
    struct Mode {
        std::string name;
        Settings settings;
        std::deque<PassHistory::Totals> samples;

        double mapMs() const;  // medians
        double shadowMs() const;
        double wholeMs() const { return mapMs() + shadowMs(); }
        double wholeSpread() const;
    };

    void record(const Settings& settings, const gl::FrameTimes& times);
    // From a frame that kept its map but drew every other shadow pass: one slow moment then does not last.
    void refresh(const Settings& settings, double shadowMs);
    const std::vector<Mode>& modes() const { return modes_; }
    // Whether its whole cost lies within the spread of that of another, comparable mode.
    bool ties(const Mode& mode) const;
    // Null until it has been timed.
    const Mode* find(const Settings& settings) const;

private:
    std::vector<Mode> modes_;
};

// Whether two times were taken with the same scene, camera and light.
bool comparable(const Settings& then, const Settings& now);

// The technique, with what is combined with it: "pcss, spatial".
std::string modeName(const Settings& settings);

}  // namespace penumbra
