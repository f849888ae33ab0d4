#pragma once

#include <chrono>
#include <stdexcept>
#include <thread>

#include "support/process.h"

namespace penumbra::test {

// An X server of a test's own, with no screen and no network.
class XServer {
public:
    XServer() {
        const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(2);
        while (!server_.out().ends_with('\n')) {
            if (!server_.running() || std::chrono::steady_clock::now() > deadline) {
                throw std::runtime_error("Xvfb did not start\n" + server_.err());
            }
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
    }

    ProcessOptions onDisplay(const std::filesystem::path& directory = {}) const {
        return {.directory = directory,
                .environment = {{"DISPLAY", ":" + server_.out().substr(0, server_.out().find('\n'))}}};
    }

private:
    Process server_{
        {"Xvfb", "-displayfd", "1", "-screen", "0", "1024x768x24", "-nolisten", "tcp", "-noreset"}};
};

}  // namespace penumbra::test
