#pragma once

#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

namespace penumbra::gltf {

// Removes each value that we read and that has the wrong type, with a warning that gives its place. tinygltf
// would drop it without a word. An integer that is written as 288.0 becomes 288.
void removeMistypedValues(nlohmann::json& root, std::vector<std::string>& warnings);

}  // namespace penumbra::gltf
