#pragma once

#include <string>
#include <string_view>

namespace penumbra {

void printNote(std::string_view message);
// Silent unless standard error is a terminal, since a script has no use for it.
void printHint(std::string_view message);
void printWarning(std::string_view message);

// One line of standard error that rewrites itself and is wiped at the end. Silent unless that is a terminal.
class ProgressLine {
public:
    ProgressLine() = default;
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine();

    void show(std::string_view stage, float fraction);

private:
    std::string shown_;
};

}  // namespace penumbra
