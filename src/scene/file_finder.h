#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace penumbra {

// Finds the files that a scene names, though they were named on another machine: with backslashes,
// quotes, the wrong letter case, a legacy code page or an absolute path that is not ours.
class FileFinder {
public:
    // Where nothing matches, the path as it was written, so that the failure to read it names that.
    std::filesystem::path find(const std::filesystem::path& folder, std::string_view name);

private:
    using Listing = std::map<std::string, std::filesystem::path>;

    std::optional<std::filesystem::path> follow(std::filesystem::path folder,
                                                std::span<const std::string> steps);
    const Listing& listing(const std::filesystem::path& folder);

    std::map<std::filesystem::path, Listing> listings_;
};

}  // namespace penumbra
