#include "app/console.h"

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <iostream>

#include <fmt/format.h>

#include "base/platform.h"
#include "base/text.h"

namespace penumbra {
namespace {

constexpr int progressWidth = 78;
constexpr std::chrono::seconds logInterval{15};

std::atomic<bool>& interrupted() {
    static std::atomic<bool> flag = false;
    return flag;
}

void onInterrupt(int signal) {
    interrupted() = true;
    std::signal(signal, SIG_DFL);
}

}  // namespace

void printNote(std::string_view message) {
    std::cerr << "penumbra: " << message << '\n';
}

void printHint(std::string_view message) {
    if (standardErrorIsTerminal()) {
        printNote(message);
    }
}

void printWarning(std::string_view message) {
    std::cerr << "penumbra: warning: " << message << '\n';
}

ProgressLine::~ProgressLine() {
    if (!shown_.empty()) {
        std::fprintf(stderr, "\r%*s\r", progressWidth, "");
    }
}

void ProgressLine::show(std::string_view stage, float fraction) {
    static const bool terminal = standardErrorIsTerminal();
    const int percent = static_cast<int>(100 * std::clamp(fraction, 0.0F, 1.0F));
    std::string line =
        fmt::format("[{:<20}] {:>3}% {}", std::string(percent / 5, '#'), percent, printable(stage));
    if (terminal && line != shown_) {
        std::cerr << fmt::format("\r{0:<{1}.{1}}", line, progressWidth) << std::flush;
        shown_ = std::move(line);
    } else if (!terminal && Clock::now() - loggedAt_ >= logInterval) {
        loggedAt_ = Clock::now();
        printNote(fmt::format("{}%, {}", percent, printable(stage)));
    }
}

Interruption::Interruption() {
    interrupted() = false;
    std::signal(SIGINT, onInterrupt);
}

Interruption::~Interruption() {
    std::signal(SIGINT, SIG_DFL);
}

bool Interruption::wasAsked() {
    return interrupted();
}

}  // namespace penumbra
