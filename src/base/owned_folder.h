#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

// A folder that one of Penumbra's commands fills, and may fill again without harm to the user's files.
namespace penumbra {

// The contents of each file, by its name.
using FileSet = std::map<std::string, std::string>;

// Writes all the files or none, and runs that meet take turns. It replaces or removes only what this command
// wrote earlier and no one has changed since, and throws Error if another file is in the way. On Linux even a
// kill leaves the old files or the new ones whole; elsewhere the next run mends what one leaves.
void writeOwnedFolder(const FileSet& files, const std::filesystem::path& folder, std::string_view command);

// Throws what writing files of these names would throw, and leaves nothing behind.
void checkOwnedFolder(const std::vector<std::string>& names, const std::filesystem::path& folder,
                      std::string_view command);

}  // namespace penumbra
