#include "gl/context.h"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include <fmt/format.h>
#include <glad/gl.h>

#include "base/error.h"
#include "base/platform.h"

namespace penumbra::gl {
namespace {

std::vector<std::string>& debugErrors() {
    static std::vector<std::string> errors;
    return errors;
}

void GLAD_API_PTR onDebugMessage(GLenum source, GLenum type, GLuint /*id*/, GLenum /*severity*/,
                                 GLsizei /*length*/, const GLchar* message, const void* /*user*/) {
    constexpr std::size_t maxKept = 64;
    const bool fault = type == GL_DEBUG_TYPE_ERROR || type == GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR;
    // Programs reports compile errors itself, with file and line.
    if (fault && source != GL_DEBUG_SOURCE_SHADER_COMPILER && debugErrors().size() < maxKept) {
        debugErrors().emplace_back(message);
    }
}

std::string driverString(GLenum name) {
    const GLubyte* text = glGetString != nullptr ? glGetString(name) : nullptr;
    return text != nullptr ? reinterpret_cast<const char*>(text) : "unknown";
}

std::string describeError(GLenum error) {
    switch (error) {
        case GL_OUT_OF_MEMORY:
            return "there is not enough graphics memory. Choose a smaller --size or --map-size";
        case GL_INVALID_FRAMEBUFFER_OPERATION:
            return "a framebuffer is incomplete";
        default:
            return fmt::format("error 0x{:04X}, which --gl-debug explains", error);
    }
}

}  // namespace

void initialize(ProcAddress (*getProcAddress)(const char*)) {
    if (gladLoadGL(getProcAddress) < GLAD_MAKE_VERSION(4, 5)) {
        throw Error(fmt::format("OpenGL 4.5 is needed, but this driver offers {}: update the graphics driver",
                                driverString(GL_VERSION)));
    }
    glDebugMessageCallback(onDebugMessage, nullptr);
    GLint flags = 0;
    glGetIntegerv(GL_CONTEXT_FLAGS, &flags);
    if ((flags & GL_CONTEXT_FLAG_DEBUG_BIT) != 0) {
        glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);  // it turns a driver's own threads off
    } else {
        glDisable(GL_DEBUG_OUTPUT);
    }
    glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glDisable(GL_DITHER);
    const auto limit = [](GLenum name) {
        GLint64 value = 0;
        glGetInteger64v(name, &value);
        return static_cast<std::size_t>(value);
    };
    driverLimits() = {limit(GL_MAX_SHADER_STORAGE_BLOCK_SIZE), limit(GL_MAX_TEXTURE_BUFFER_SIZE)};
}

Limits& driverLimits() {
    static Limits limits;
    return limits;
}

std::string rendererName() {
    return driverString(GL_RENDERER);
}

std::string driverVersion() {
    return driverString(GL_VERSION);
}

bool isSoftwareName(std::string_view renderer) {
    constexpr std::array<std::string_view, 4> names{"llvmpipe", "softpipe", "SwiftShader", "Basic Render"};
    return std::ranges::any_of(names, [&](auto name) { return renderer.find(name) != std::string::npos; });
}

bool isSoftwareRenderer() {
    return isSoftwareName(rendererName()) && !environmentSwitch("PENUMBRA_AS_HARDWARE");
}

void requireNoError(std::string_view activity) {
    const GLenum error = glGetError();
    if (error == GL_CONTEXT_LOST || glGetGraphicsResetStatus() != GL_NO_ERROR) {
        throw ContextLost(
            fmt::format("the GPU was reset while {}. The usual cause is a shader that runs too long, as an "
                        "endless loop does",
                        activity));
    }
    if (error != GL_NO_ERROR) {
        const std::string detail =
            debugErrors().empty() ? "" : fmt::format(" ({})", takeDebugErrors().front());
        throw Error(fmt::format("OpenGL failed while {}: {}{}", activity, describeError(error), detail));
    }
}

std::vector<std::string> takeDebugErrors() {
    return std::exchange(debugErrors(), {});
}

}  // namespace penumbra::gl
