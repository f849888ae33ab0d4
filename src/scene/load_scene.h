#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

#include "base/dds.h"
#include "scene/scene.h"

namespace penumbra {

// Called from any thread, one at a time, with a fraction from 0 to 1. An exception from it abandons the load.
using LoadProgress = std::function<void(float fraction, std::string_view stage)>;

// Called from the loading thread. It may throw Error, and the images are then left out.
using Bc7Decoder = std::function<std::vector<ColorImage>(const std::vector<Bc7Image>&)>;

struct LoadOptions {
    bool zUp = false;      // turns the file's (x, y, z) into (x, z, -y)
    bool guessUp = false;  // does so if the file looks Z-up
    bool ground = false;   // adds a plane under the scene
    LoadProgress progress;
    Bc7Decoder decodeBc7;
};

// Reads an OBJ, glTF or GLB file. Throws Error, naming the file and the cause.
Scene loadScene(const std::filesystem::path& file, const LoadOptions& options = {});

}  // namespace penumbra
