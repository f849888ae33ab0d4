#include "driven_window.h"

#include <algorithm>
#include <chrono>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <thread>

#include <stb_image.h>

namespace penumbra::test {
namespace {

std::string firstLineOf(const std::string& text) {
    return text.substr(0, text.find('\n'));
}

// Row 0 is the top one, as on the screen.
ColorImage readScreenshot(const std::string& file) {
    glm::ivec2 size{0};
    const std::unique_ptr<stbi_uc, void (*)(void*)> bytes(
        stbi_load(file.c_str(), &size.x, &size.y, nullptr, 4), stbi_image_free);
    if (!bytes) {
        throw std::runtime_error("cannot read " + file);
    }
    ColorImage image(size);
    std::memcpy(image.pixels.data(), bytes.get(), image.pixels.size() * sizeof(Rgba8));
    return image;
}

}  // namespace

DrivenWindow::DrivenWindow(const std::vector<std::string>& arguments, const std::filesystem::path& directory)
    : onDisplay_(server_.onDisplay(directory)) {
    std::vector<std::string> command{programFile().string()};
    command.insert(command.end(), arguments.begin(), arguments.end());
    program_.emplace(command, onDisplay_);
    nextOutput("Opened");
    window_ = firstLineOf(xdotool({"search", "--name", "Penumbra"}));
    xdotool({"windowmove", "WINDOW", "0", "0", "windowfocus", "--sync", "WINDOW"});
}

std::string DrivenWindow::xdotool(std::vector<std::string> arguments) {
    std::ranges::replace(arguments, std::string("WINDOW"), window_);
    arguments.insert(arguments.begin(), "xdotool");
    const ProcessResult result = Process(arguments, onDisplay_).wait();
    if (result.status != 0) {
        throw std::runtime_error("xdotool " + arguments.at(1) + " failed: " + result.err + program_->err());
    }
    return result.out;
}

void DrivenWindow::waitUntil(const std::string& what, const std::function<bool()>& done) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(2);
    Process& watched = *program_;
    while (!done()) {
        if (!watched.running() || std::chrono::steady_clock::now() > deadline) {
            throw std::runtime_error("waited in vain for " + what + "\n" + watched.out() + watched.err());
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(40));
    }
}

void DrivenWindow::waitForTitle(const std::string& part) {
    waitUntil("the title " + part, [&] {
        return xdotool({"getwindowname", "WINDOW"}).find(part) != std::string::npos;
    });
}

std::string DrivenWindow::nextLine(std::string (Process::*stream)() const, std::size_t& from,
                                   const std::string& part) {
    std::string line;
    waitUntil("a line with " + part, [&] {
        const std::string text = (*program_.*stream)();
        for (std::size_t end = 0; (end = text.find('\n', from)) != std::string::npos;) {
            line = text.substr(from, end - from);
            from = end + 1;
            if (line.find(part) != std::string::npos) {
                return true;
            }
        }
        return false;
    });
    return line;
}

std::string DrivenWindow::nextOutput(const std::string& part) {
    return nextLine(&Process::out, outputRead_, part);
}

std::string DrivenWindow::nextError(const std::string& part) {
    return nextLine(&Process::err, errorRead_, part);
}

ColorImage DrivenWindow::screenshot(const std::string& key) {
    const std::string prefix = "Saved ";
    press(key);
    return readScreenshot(nextOutput(prefix).substr(prefix.size()));
}

std::string DrivenWindow::commandLine() {
    press("ctrl+c");
    return nextOutput("penumbra render");
}

}  // namespace penumbra::test
