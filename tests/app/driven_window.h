#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <glm/vec2.hpp>

#include "base/image.h"
#include "support/x_server.h"

namespace penumbra::test {

// The real window on an X server of its own, worked with xdotool. Each wait is for something that can be
// seen, and throws if the program ends or a generous time passes first.
class DrivenWindow {
public:
    DrivenWindow(const std::vector<std::string>& arguments, const std::filesystem::path& directory);

    // Runs xdotool. "WINDOW" stands for the window's number.
    std::string xdotool(std::vector<std::string> arguments);
    void press(const std::string& key) { xdotool({"key", key}); }

    void waitUntil(const std::string& what, const std::function<bool()>& done);
    void waitForTitle(const std::string& part);
    // The first line that holds `part`, after the last that was returned from the same stream.
    std::string nextOutput(const std::string& part);
    std::string nextError(const std::string& part);

    // By the program's own keys, so each comes after all earlier input has been acted on.
    ColorImage screenshot(const std::string& key = "F12");
    std::string commandLine();

    ProcessResult waitForExit() { return program_->wait(); }

private:
    std::string nextLine(std::string (Process::*stream)() const, std::size_t& from, const std::string& part);

    XServer server_;
    ProcessOptions onDisplay_;
    std::optional<Process> program_;
    std::string window_;
    std::size_t outputRead_ = 0;
    std::size_t errorRead_ = 0;
};

}  // namespace penumbra::test
