#include "gl/headless_context.h"

#include <algorithm>
#include <array>
#include <functional>

#include <fmt/format.h>
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#ifdef PENUMBRA_HAS_EGL
#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#endif

#include "base/error.h"
#include "base/platform.h"
#include "base/text.h"
#include "gl/context.h"
#include "gl/glfw_window.h"

namespace penumbra::gl {
namespace {

// Makes a context current and returns its owner, or null.
using Opener = std::function<std::shared_ptr<void>(bool debug)>;

#ifdef PENUMBRA_HAS_EGL
std::shared_ptr<void> openEgl(EGLenum platform, void* device, bool debug) {
    EGLDisplay display = eglGetPlatformDisplay(platform, device, nullptr);
    if (display == EGL_NO_DISPLAY || eglInitialize(display, nullptr, nullptr) != EGL_TRUE) {
        return nullptr;
    }
    // Terminating the display destroys its context too.
    std::shared_ptr<void> owner(display, [](EGLDisplay owned) {
        eglMakeCurrent(owned, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglTerminate(owned);
    });
    eglBindAPI(EGL_OPENGL_API);
    const auto create = [&](EGLint onReset) {
        const std::array<EGLint, 11> attributes{EGL_CONTEXT_MAJOR_VERSION,
                                                4,
                                                EGL_CONTEXT_MINOR_VERSION,
                                                5,
                                                EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                                EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                                EGL_CONTEXT_OPENGL_DEBUG,
                                                debug ? EGL_TRUE : EGL_FALSE,
                                                EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY,
                                                onReset,
                                                EGL_NONE};
        return eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes.data());
    };
    // Only a context that asks to be lost learns of a reset, and not every driver has those.
    EGLContext context = create(EGL_LOSE_CONTEXT_ON_RESET);
    context = context != EGL_NO_CONTEXT ? context : create(EGL_NO_RESET_NOTIFICATION);
    if (context == EGL_NO_CONTEXT ||
        eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) != EGL_TRUE) {
        return nullptr;
    }
    initialize(eglGetProcAddress);
    return owner;
}

std::vector<Opener> eglDevices(bool software) {
    const auto queryDevices =
        reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(eglGetProcAddress("eglQueryDevicesEXT"));
    const auto queryString =
        reinterpret_cast<PFNEGLQUERYDEVICESTRINGEXTPROC>(eglGetProcAddress("eglQueryDeviceStringEXT"));
    std::array<EGLDeviceEXT, 16> devices{};
    EGLint count = 0;
    if (queryDevices != nullptr && queryString != nullptr) {
        queryDevices(static_cast<EGLint>(devices.size()), devices.data(), &count);
    }
    std::vector<Opener> openers;
    for (EGLint i = 0; i < count; ++i) {
        const char* extensions = queryString(devices.at(i), EGL_EXTENSIONS);
        if (extensions != nullptr &&
            (std::string(extensions).find("_software") != std::string::npos) == software) {
            openers.emplace_back(std::bind_front(openEgl, EGL_PLATFORM_DEVICE_EXT, devices.at(i)));
        }
    }
    return openers;
}

// Mesa's own choice, which follows LIBGL_ALWAYS_SOFTWARE and DRI_PRIME. NVIDIA's driver offers devices only.
std::shared_ptr<void> openSurfaceless(bool debug) {
    return openEgl(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, debug);
}
#else
std::vector<Opener> eglDevices(bool /*software*/) {
    return {};
}

std::shared_ptr<void> openSurfaceless(bool /*debug*/) {
    return nullptr;
}
#endif

std::shared_ptr<void> openHiddenWindow(bool debug) {
    if (glfwInit() != GLFW_TRUE) {
        return nullptr;
    }
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    const std::shared_ptr<GLFWwindow> window(
        createGlfwWindow({64, 64}, "Penumbra", debug),
        [](GLFWwindow* /*destroyed with the rest*/) { glfwTerminate(); });
    if (window) {
        glfwMakeContextCurrent(window.get());
        initialize(glfwGetProcAddress);
    }
    return window;
}

// A virtual display may offer only software on a machine that has GPUs.
std::shared_ptr<void> openWindowsGpu(bool debug) {
    const std::shared_ptr<void> owner = hasDisplay() ? openHiddenWindow(debug) : nullptr;
    return owner && !isSoftwareName(rendererName()) ? owner : nullptr;
}

std::vector<Opener> defaultOpeners() {
    std::vector<Opener> openers =
        environmentSwitch("LIBGL_ALWAYS_SOFTWARE") ? std::vector<Opener>() : eglDevices(false);
    if (openers.size() > 1) {
        openers.insert(openers.begin(), openWindowsGpu);
    }
    openers.insert(openers.end(), {openSurfaceless, openHiddenWindow});
    return openers;
}

struct Gpus {
    std::vector<std::string> names;
    std::vector<Opener> openers;

    void tryToAdd(const Opener& open) {
        if (const std::shared_ptr<void> owner = open(false)) {
            names.push_back(rendererName());
            openers.push_back(open);
        }
    }
};

Gpus findGpus() {
    Gpus gpus;
    for (const bool software : {false, true}) {
        for (const Opener& open : eglDevices(software)) {
            gpus.tryToAdd(open);
        }
    }
    if (gpus.names.empty()) {
        gpus.tryToAdd(openHiddenWindow);
    }
    return gpus;
}

}  // namespace

std::vector<std::string> listGpus() {
    return findGpus().names;
}

std::size_t findGpu(const std::vector<std::string>& gpus, std::string_view choice) {
    const bool isNumber =
        choice.size() <= 2 && choice.find_first_not_of("0123456789") == std::string_view::npos;
    std::string list;
    for (std::size_t i = 0; i < gpus.size(); ++i) {
        if (isNumber ? choice == std::to_string(i + 1)
                     : lowerCase(gpus[i]).find(lowerCase(std::string(choice))) != std::string::npos) {
            return i;
        }
        list += fmt::format("\n  {}  {}", i + 1, gpus[i]);
    }
    throw UsageError(fmt::format("--gpu {}: there is no such device. Those with OpenGL 4.5 are:{}", choice,
                                 list.empty() ? " none" : list));
}

HeadlessContext::HeadlessContext(bool debug, std::string_view gpu) {
    const Gpus gpus = gpu.empty() ? Gpus() : findGpus();
    for (const Opener& open :
         gpu.empty() ? defaultOpeners() : std::vector{gpus.openers[findGpu(gpus.names, gpu)]}) {
        owner_ = open(debug);
        if (owner_) {
            return;
        }
    }
    throw Error(
        "no OpenGL 4.5 core context, through EGL or a hidden window: install or update the graphics "
        "driver (without a GPU, Mesa's llvmpipe will do)");
}

}  // namespace penumbra::gl
