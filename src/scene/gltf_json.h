#pragma once

#include <string>

namespace penumbra::gltf {

// Rewrites the JSON of a glTF or GLB file so that tinygltf takes it. Throws Error if it is nested too deeply,
// or if a GLB's header does not fit the file.
void prepareJson(std::string& file);

}  // namespace penumbra::gltf
