#include "app/window/native_window.h"

#include <span>
#include <utility>

#include <glad/gl.h>

#include <GLFW/glfw3.h>
#include <fmt/format.h>
#include <glm/common.hpp>

#include "base/error.h"
#include "base/files.h"
#include "gl/context.h"
#include "gl/glfw_window.h"

namespace penumbra {
namespace {

std::string lastGlfwError() {
    const char* description = nullptr;
    glfwGetError(&description);
    return description != nullptr ? description : "no reason given";
}

GLFWwindow* openWindow(const NativeWindow::Options& options, const std::string& title) {
    if (glfwInit() == GLFW_FALSE) {
        throw Error(fmt::format(
            "cannot open a window ({}). `penumbra render --out FILE.png` needs no display", lastGlfwError()));
    }
    glfwWindowHint(GLFW_SCALE_TO_MONITOR, options.exactSize ? GLFW_FALSE : GLFW_TRUE);
    glfwWindowHint(GLFW_DEPTH_BITS, 0);
    glfwWindowHint(GLFW_STENCIL_BITS, 0);
    glfwWindowHintString(GLFW_X11_CLASS_NAME, "Penumbra");
    glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "penumbra");
    GLFWwindow* window = gl::createGlfwWindow(options.size, title.c_str(), options.debugContext);
    if (window == nullptr) {
        const std::string reason = lastGlfwError();
        glfwTerminate();
        throw Error(
            fmt::format("cannot open a window with OpenGL 4.5 ({}). Update the graphics driver", reason));
    }
    return window;
}

NativeWindow& ownerOf(GLFWwindow* window) {
    return *static_cast<NativeWindow*>(glfwGetWindowUserPointer(window));
}

}  // namespace

void NativeWindow::Closer::operator()(GLFWwindow* window) const {
    glfwDestroyWindow(window);
    glfwTerminate();
}

NativeWindow::NativeWindow(const Options& options) : window_(openWindow(options, title_)) {
    glfwMakeContextCurrent(handle());
    gl::initialize(glfwGetProcAddress);
    glfwSwapInterval(1);
    if (options.exactSize && size() != options.size) {
        resize(options.size);
    }
    listen();
}

void NativeWindow::listen() {
    glfwSetWindowUserPointer(handle(), this);
    glfwSetKeyCallback(handle(), [](GLFWwindow* window, int key, int scancode, int action, int modifiers) {
        if (action != GLFW_REPEAT) {
            ownerOf(window).events_.push(KeyEvent{key, scancode, modifiers, action == GLFW_PRESS});
        }
    });
    glfwSetCharCallback(handle(), [](GLFWwindow* window, unsigned codePoint) {
        ownerOf(window).events_.push(TextEvent{codePoint});
    });
    glfwSetMouseButtonCallback(handle(), [](GLFWwindow* window, int button, int action, int /*modifiers*/) {
        ownerOf(window).events_.push(ButtonEvent{button, action == GLFW_PRESS});
    });
    glfwSetCursorPosCallback(handle(), [](GLFWwindow* window, double x, double y) {
        NativeWindow& owner = ownerOf(window);
        owner.events_.push(PointerEvent{glm::vec2(x, y) * owner.pixelsPerUnit()});
    });
    glfwSetCursorEnterCallback(handle(), [](GLFWwindow* window, int entered) {
        if (entered == GLFW_FALSE) {
            ownerOf(window).events_.push(PointerEvent{});
        }
    });
    glfwSetScrollCallback(handle(), [](GLFWwindow* window, double x, double y) {
        ownerOf(window).events_.push(WheelEvent{{x, y}});
    });
    glfwSetDropCallback(handle(), [](GLFWwindow* window, int count, const char** paths) {
        DropEvent drop;
        for (const char* path : std::span(paths, static_cast<std::size_t>(count))) {
            drop.files.push_back(pathFromUtf8(path));
        }
        ownerOf(window).events_.push(std::move(drop));
    });
}

void NativeWindow::poll(double seconds) {
    if (seconds > 0) {
        glfwWaitEventsTimeout(seconds);
    } else {
        glfwPollEvents();
    }
}

void NativeWindow::swapBuffers(bool vsync) {
    if (std::exchange(vsync_, vsync) != vsync) {
        glfwSwapInterval(vsync ? 1 : 0);
    }
    glfwSwapBuffers(handle());
}

bool NativeWindow::closeRequested() const {
    return glfwWindowShouldClose(handle()) == GLFW_TRUE;
}

bool NativeWindow::minimized() const {
    const glm::ivec2 pixels = size();
    return pixels.x == 0 || pixels.y == 0 || glfwGetWindowAttrib(handle(), GLFW_ICONIFIED) == GLFW_TRUE;
}

glm::ivec2 NativeWindow::size() const {
    glm::ivec2 pixels{0};
    glfwGetFramebufferSize(handle(), &pixels.x, &pixels.y);
    return pixels;
}

void NativeWindow::resize(glm::ivec2 pixels) const {
    const glm::ivec2 units = glm::max(glm::round(glm::vec2(pixels) / pixelsPerUnit()), 1.0F);
    glfwSetWindowSize(handle(), units.x, units.y);
}

glm::vec2 NativeWindow::pixelsPerUnit() const {
    glm::ivec2 units{0};
    glfwGetWindowSize(handle(), &units.x, &units.y);
    return glm::vec2(glm::max(size(), 1)) / glm::vec2(glm::max(units, 1));
}

float NativeWindow::contentScale() const {
    float scale = 1;
    glfwGetWindowContentScale(handle(), &scale, nullptr);
    return scale;
}

void NativeWindow::setTitle(const std::string& title) {
    if (title != title_) {
        title_ = title;
        glfwSetWindowTitle(handle(), title_.c_str());
    }
}

}  // namespace penumbra
