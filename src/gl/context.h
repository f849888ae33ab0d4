#pragma once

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
// Whether to take the paths that suit one. PENUMBRA_AS_HARDWARE=1 forbids them, so that a GPU's can be
// tested.
bool isSoftwareRenderer();

// The errors that the driver has reported since the last call. A debug context reports them all.
std::vector<std::string> takeDebugErrors();

// Throws Error if OpenGL has raised one since the last call. `activity` is such as "drawing a frame".
void requireNoError(std::string_view activity);

}  // namespace penumbra::gl
