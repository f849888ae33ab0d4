#pragma once

#include <glm/vec2.hpp>

struct GLFWwindow;

namespace penumbra::gl {

// A window with an OpenGL 4.5 core context, and the caller's other hints. Null if the driver has none.
GLFWwindow* createGlfwWindow(glm::ivec2 size, const char* title, bool debug);

}  // namespace penumbra::gl
