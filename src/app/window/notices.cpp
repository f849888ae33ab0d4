#include "app/window/notices.h"

#include <algorithm>
#include <cstdio>
#include <limits>

#include <fmt/format.h>

namespace penumbra {
namespace {

double lifeOf(Severity severity) {
    switch (severity) {
        case Severity::Hint:
            return 1.5;
        case Severity::Info:
            return 4;
        case Severity::Warning:
            return 10;
        case Severity::Failure:
            break;
    }
    return std::numeric_limits<double>::infinity();
}

// The window goes on when nobody reads its output, so a failed write is no error.
void writeLine(std::FILE* stream, std::string line) {
    line += '\n';
    static_cast<void>(std::fputs(line.c_str(), stream));
    static_cast<void>(std::fflush(stream));
}

}  // namespace

void Notices::post(std::string_view topic, Severity severity, std::string text) {
    const bool repeated = std::ranges::any_of(notices_, [&](const Notice& old) { return old.text == text; });
    if (severity == Severity::Info) {
        printLine(text);
    } else if (severity != Severity::Hint && !repeated) {
        writeLine(stderr, (severity == Severity::Warning ? "penumbra: warning: " : "penumbra: ") + text);
    }
    clear(topic);
    notices_.push_back({std::string(topic), severity, std::move(text), lifeOf(severity)});
}

void Notices::clear(std::string_view topic) {
    std::erase_if(notices_, [topic](const Notice& notice) { return notice.topic == topic; });
}

void Notices::age(double seconds) {
    for (Notice& notice : notices_) {
        notice.secondsLeft -= seconds;
    }
    std::erase_if(notices_, [](const Notice& notice) { return notice.secondsLeft <= 0; });
}

void printLine(std::string_view text) {
    writeLine(stdout, std::string(text));
}

std::string joinLines(const std::vector<std::string>& lines, std::size_t most) {
    std::string text;
    for (std::size_t i = 0; i < std::min(lines.size(), most); ++i) {
        text += (i > 0 ? "\n" : "") + lines[i];
    }
    return lines.size() > most ? fmt::format("{}\nand {} more", text, lines.size() - most) : text;
}

}  // namespace penumbra
