#pragma once

#include <memory>
#include <string>
#include <vector>

namespace penumbra::gl {

using ProcAddress = void (*)();

// Loads OpenGL for the current context and sets the state that every pass assumes.
// Throws Error when the context is older than 4.5.
void initialize(ProcAddress (*getProcAddress)(const char*));

std::string rendererName();
bool isSoftwareRenderer();

// The errors that the driver has reported since the last call. A debug context reports them all.
std::vector<std::string> takeDebugErrors();

// A current, initialised context with no window: EGL's, or a hidden GLFW window's where that fails.
class HeadlessContext {
public:
    explicit HeadlessContext(bool debug = false);
    HeadlessContext(const HeadlessContext&) = delete;
    HeadlessContext& operator=(const HeadlessContext&) = delete;
    ~HeadlessContext();

private:
    std::shared_ptr<void> owner_;
};

}  // namespace penumbra::gl
