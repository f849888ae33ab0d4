// The few OpenGL functions that the program calls, so that it needs no loader library.
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/glcorearb.h>
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

// GL(Clear)(bits) calls glClear(bits). The prototype gives the type, and GLFW the address.
#define GL(name) reinterpret_cast<decltype(&gl##name)>(glfwGetProcAddress("gl" #name))
