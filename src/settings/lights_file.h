#pragma once

#include <filesystem>

#include "settings/setting_json.h"

// The file that --lights names. docs/many-lights.md describes it.
namespace penumbra {

inline constexpr std::string_view lightsEnding = ".lights.json";

// As the flag takes it: off, scene, or a file's path from `folder`. Throws Error, which names the file, the
// light's number and the cause.
LightList readLightList(std::string_view source, const std::filesystem::path& folder = {});
// Returns the list as that file's. Throws Error.
LightList writeLightsFile(const std::filesystem::path& file, std::span<const ListedLight> lights);
// Whether a JSON file is meant as a list of lights, even if it is broken.
bool holdsLights(const std::filesystem::path& file);

// The array of lights alone, for the files that hold an unsaved list. Reading throws Error.
LightList lightsFromJson(const Json& array, std::string file = {});
Json lightsToJson(std::span<const ListedLight> lights);

}  // namespace penumbra
