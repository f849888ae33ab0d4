#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace penumbra::gl {

using ProcAddress = void (*)();

// Loads OpenGL for the current context and sets the state that every pass assumes.
// Throws Error when the context is older than 4.5.
void initialize(ProcAddress (*getProcAddress)(const char*));

std::string rendererName();
std::string driverVersion();
bool isSoftwareName(std::string_view renderer);
// One is timed differently. PENUMBRA_AS_HARDWARE=1 denies it, so that a GPU's timing can be tested.
bool isSoftwareRenderer();

// Of the current context. A test may lower them.
struct Limits {
    std::size_t storageBlockBytes = 0;
    std::size_t bufferTextureTexels = 0;
};
Limits& driverLimits();

// It is no Error, since nothing can be drawn after it, and so there is nothing to fall back on.
class ContextLost : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// The errors that the driver has reported since the last call. A debug context reports them all.
std::vector<std::string> takeDebugErrors();

// Throws Error if OpenGL has raised one since the last call, or ContextLost if the GPU has been reset.
// `activity` is such as "drawing a frame".
void requireNoError(std::string_view activity);

}  // namespace penumbra::gl
