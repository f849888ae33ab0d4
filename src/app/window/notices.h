#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace penumbra {

enum class Severity : std::uint8_t {
    Hint,     // passes quickly, and is not printed
    Info,     // passes, and goes to standard output
    Warning,  // stays longer, and goes to standard error
    Failure,  // stays until dismissed or mended, and goes to standard error
};

struct Notice {
    std::string topic;
    Severity severity = Severity::Info;
    std::string text;
    double secondsLeft = 0;
};

// What the window has to tell the user. A notice replaces the last one on its topic.
class Notices {
public:
    void post(std::string_view topic, Severity severity, std::string text);
    void clear(std::string_view topic);
    void age(double seconds);

    const std::vector<Notice>& all() const { return notices_; }

private:
    std::vector<Notice> notices_;
};

// Flushed, so that a script that reads the output sees the line at once.
void printLine(std::string_view text);

// One a line; after `most` of them, how many more there are.
std::string joinLines(const std::vector<std::string>& lines, std::size_t most);

}  // namespace penumbra
