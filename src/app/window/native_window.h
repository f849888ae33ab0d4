#pragma once

#include <memory>
#include <string>

#include <glm/vec2.hpp>

#include "app/window/input.h"

struct GLFWwindow;

namespace penumbra {

// The desktop's window, with a current and initialised OpenGL context. Sizes are in the framebuffer's pixels.
class NativeWindow {
public:
    struct Options {
        glm::ivec2 size{1};
        bool exactSize = false;  // otherwise it grows with the monitor's scale
        bool debugContext = false;
    };

    // Throws Error when there is no display, or no OpenGL 4.5.
    explicit NativeWindow(const Options& options);
    NativeWindow(const NativeWindow&) = delete;
    NativeWindow& operator=(const NativeWindow&) = delete;
    ~NativeWindow() = default;

    // Adds what has happened to events(), waiting up to this long for something to.
    void poll(double seconds);
    InputQueue& events() { return events_; }
    void swapBuffers(bool vsync);

    bool closeRequested() const;
    bool minimized() const;
    glm::ivec2 size() const;
    void resize(glm::ivec2 pixels) const;
    float contentScale() const;
    void setTitle(const std::string& title);
    GLFWwindow* handle() const { return window_.get(); }

private:
    struct Closer {
        void operator()(GLFWwindow* window) const;
    };

    void listen();
    glm::vec2 pixelsPerUnit() const;

    InputQueue events_;
    bool vsync_ = true;
    std::string title_ = "Penumbra";
    std::unique_ptr<GLFWwindow, Closer> window_;
};

}  // namespace penumbra
