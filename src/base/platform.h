#pragma once

#include <filesystem>

namespace penumbra {

// Where the program's own files are, from a checkout or an installation, whatever the working directory.
std::filesystem::path shaderDirectory();
std::filesystem::path assetDirectory();
std::filesystem::path atriumFile();

// The user's folder for Penumbra's presets and views. It may not exist yet.
std::filesystem::path configDirectory();

bool hasDisplay();
bool standardErrorIsTerminal();

}  // namespace penumbra
