#include <array>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#ifdef PENUMBRA_HAS_EGL
#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#endif

#include "base/error.h"
#include "gl/context.h"

namespace penumbra::gl {
namespace {

#ifdef PENUMBRA_HAS_EGL
// Mesa's surfaceless platform picks the best GPU by itself; NVIDIA's driver offers devices only.
std::vector<EGLDisplay> eglDisplays() {
    std::vector<EGLDisplay> displays;
    const auto queryDevices =
        reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(eglGetProcAddress("eglQueryDevicesEXT"));
    const auto queryString =
        reinterpret_cast<PFNEGLQUERYDEVICESTRINGEXTPROC>(eglGetProcAddress("eglQueryDeviceStringEXT"));
    std::array<EGLDeviceEXT, 8> devices{};
    EGLint count = 0;
    if (queryDevices != nullptr && queryString != nullptr) {
        queryDevices(static_cast<EGLint>(devices.size()), devices.data(), &count);
    }
    for (EGLint i = 0; i < count; ++i) {
        const char* extensions = queryString(devices.at(i), EGL_EXTENSIONS);
        if (extensions != nullptr && std::string(extensions).find("_software") == std::string::npos) {
            displays.push_back(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices.at(i), nullptr));
        }
    }
    displays.push_back(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr));
    return displays;
}

std::shared_ptr<void> openEglContext(bool debug) {
    const std::array<EGLint, 9> attributes{EGL_CONTEXT_MAJOR_VERSION,
                                           4,
                                           EGL_CONTEXT_MINOR_VERSION,
                                           5,
                                           EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                           EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                           EGL_CONTEXT_OPENGL_DEBUG,
                                           debug ? EGL_TRUE : EGL_FALSE,
                                           EGL_NONE};
    for (EGLDisplay display : eglDisplays()) {
        if (display == EGL_NO_DISPLAY || eglInitialize(display, nullptr, nullptr) != EGL_TRUE) {
            continue;
        }
        // Terminating the display destroys its context too.
        std::shared_ptr<void> owner(display, [](EGLDisplay owned) {
            eglMakeCurrent(owned, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
            eglTerminate(owned);
        });
        eglBindAPI(EGL_OPENGL_API);
        EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes.data());
        if (context != EGL_NO_CONTEXT &&
            eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) == EGL_TRUE) {
            initialize(eglGetProcAddress);
            return owner;
        }
    }
    return nullptr;
}
#else
std::shared_ptr<void> openEglContext(bool /*debug*/) {
    return nullptr;
}
#endif

std::shared_ptr<void> openHiddenWindow(bool debug) {
    if (glfwInit() != GLFW_TRUE) {
        return nullptr;
    }
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 5);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_DEBUG_CONTEXT, debug ? GLFW_TRUE : GLFW_FALSE);
    const std::shared_ptr<GLFWwindow> window(
        glfwCreateWindow(64, 64, "Penumbra", nullptr, nullptr),
        [](GLFWwindow* /*destroyed with the rest*/) { glfwTerminate(); });
    if (window) {
        glfwMakeContextCurrent(window.get());
        initialize(glfwGetProcAddress);
    }
    return window;
}

}  // namespace

HeadlessContext::HeadlessContext(bool debug) : owner_(openEglContext(debug)) {
    if (!owner_) {
        owner_ = openHiddenWindow(debug);
    }
    if (!owner_) {
        throw Error(
            "no OpenGL 4.5 core context, through EGL or a hidden window: install or update the graphics "
            "driver "
            "(without a GPU, Mesa's llvmpipe will do)");
    }
}

HeadlessContext::~HeadlessContext() = default;

}  // namespace penumbra::gl
