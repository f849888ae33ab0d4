#pragma once

#include <string_view>

#include <nlohmann/json.hpp>

namespace penumbra::gltf {

struct Container {
    nlohmann::json root;
    std::string_view binaryChunk;  // of a GLB that has one
};

// Of a glTF or a GLB file, which must outlive the result. Throws Error if the JSON is broken or nested too
// deeply, or if a GLB's header does not fit the file.
Container openContainer(std::string_view file);

}  // namespace penumbra::gltf
