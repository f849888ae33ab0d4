#include "gl/glfw_window.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

namespace penumbra::gl {

GLFWwindow* createGlfwWindow(glm::ivec2 size, const char* title, bool debug) {
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 5);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_DEBUG_CONTEXT, debug ? GLFW_TRUE : GLFW_FALSE);
    // Only a context that asks to be lost learns of a reset, and not every driver has those.
    for (const int robustness : {GLFW_LOSE_CONTEXT_ON_RESET, GLFW_NO_ROBUSTNESS}) {
        glfwWindowHint(GLFW_CONTEXT_ROBUSTNESS, robustness);
        if (GLFWwindow* window = glfwCreateWindow(size.x, size.y, title, nullptr, nullptr)) {
            return window;
        }
    }
    return nullptr;
}

}  // namespace penumbra::gl
