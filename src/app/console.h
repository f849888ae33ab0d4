#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace penumbra {

void printNote(std::string_view message);
// Silent unless standard error is a terminal, since a script has no use for it.
void printHint(std::string_view message);
void printWarning(std::string_view message);

// On a terminal, one line of standard error that rewrites itself and is wiped at the end. In a log, a new
// line every quarter of a minute, so that a short run adds none.
class ProgressLine {
public:
    ProgressLine() = default;
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine();

    void show(std::string_view stage, float fraction);

private:
    using Clock = std::chrono::steady_clock;

    std::string shown_;
    Clock::time_point loggedAt_ = Clock::now();
};

// While it lives, the first Ctrl+C only asks the program to stop. A second ends it at once.
class Interruption {
public:
    Interruption();
    Interruption(const Interruption&) = delete;
    Interruption& operator=(const Interruption&) = delete;
    ~Interruption();

    static bool wasAsked();
};

}  // namespace penumbra
