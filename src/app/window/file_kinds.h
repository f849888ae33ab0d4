#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace penumbra {

enum class FileKind : std::uint8_t { Folder, Scene, Preset, Shader, Mask, Unknown };

// By the extension alone, in any letter case; so never Folder.
FileKind fileKindOf(const std::filesystem::path& file);

struct FolderEntry {
    std::filesystem::path path;
    FileKind kind = FileKind::Unknown;
};

// The folders and then the files that the window can open, by name, without hidden ones. Throws Error.
std::vector<FolderEntry> listFolder(const std::filesystem::path& folder);

// The first of penumbra-001.png, penumbra-002.png... that the folder does not hold.
std::filesystem::path nextScreenshotFile(const std::filesystem::path& folder);

}  // namespace penumbra
