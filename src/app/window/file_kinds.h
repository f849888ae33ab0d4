#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>
#include <vector>

namespace penumbra {

enum class FileKind : std::uint8_t { Folder, Scene, Preset, Lights, Walk, Shader, Mask, Unknown };

inline constexpr std::string_view walkEnding = ".walk.json";

// By the extension, in any letter case, and for JSON by what it holds; so never Folder.
FileKind fileKindOf(const std::filesystem::path& file);

struct FolderEntry {
    std::filesystem::path path;
    FileKind kind = FileKind::Unknown;
};

// The folders and then the files that the window can open, by name, without hidden ones. Throws Error.
std::vector<FolderEntry> listFolder(const std::filesystem::path& folder);

// The first of penumbra-001, penumbra-002 and so on, with this ending, that the folder does not hold.
std::filesystem::path nextUnusedFile(const std::filesystem::path& folder, std::string_view ending);
// The same in the working directory, or in the user's folder if that cannot be written to.
std::filesystem::path placeToSave(std::string_view ending);

}  // namespace penumbra
