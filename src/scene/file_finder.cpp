#include "scene/file_finder.h"

#include <algorithm>
#include <cstdint>
#include <system_error>

#include "base/files.h"
#include "base/platform.h"
#include "base/text.h"

namespace penumbra {
namespace {

constexpr std::size_t mostSteps = 32;

// Quotes are dropped, since no name on Windows can hold one.
std::vector<std::string> pathSteps(std::string_view name) {
    std::vector<std::string> steps(1);
    for (const char letter : name) {
        if (letter == '/' || letter == '\\') {
            steps.emplace_back();
        } else if (letter != '"') {
            steps.back() += letter;
        }
    }
    std::erase_if(steps, [](const std::string& step) { return step.empty() || step == "."; });
    return steps;
}

// How a scene file in each common code page, read by decodeText, would spell this name on disk.
std::vector<std::string> legacySpellings(const std::string& name) {
    if (std::ranges::all_of(name, [](std::uint8_t byte) { return byte < 0x80; })) {
        return {};
    }
    std::vector<std::string> spellings{decodeText(name)};
    for (const unsigned codePage : {1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 936, 949, 950, 850}) {
        spellings.push_back(decodeText(toCodePage(name, codePage)));
    }
    return spellings;
}

bool isThere(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::exists(path, ignored);
}

}  // namespace

std::filesystem::path FileFinder::find(const std::filesystem::path& folder, std::string_view name) {
    std::string written(name);
    std::ranges::replace(written, '\\', '/');
    if (written.starts_with("//")) {  // Blender's "beside this file"; never let it name a network share
        written.erase(0, written.find_first_not_of('/'));
    }
    std::filesystem::path literal = folder / pathFromUtf8(written);
    if (isThere(literal)) {
        return literal;
    }
    const std::vector<std::string> steps = pathSteps(name);
    for (std::size_t kept = std::min(steps.size(), mostSteps); kept > 0; --kept) {
        if (const auto found = follow(folder, std::span(steps).last(kept))) {
            return *found;
        }
    }
    for (const std::string_view usual : {"textures", "texture", "tex", "maps", "images", "../textures"}) {
        std::vector<std::string> guess = pathSteps(usual);
        guess.push_back(steps.empty() ? "?" : steps.back());
        if (const auto found = follow(folder, guess)) {
            return *found;
        }
    }
    return literal;
}

std::optional<std::filesystem::path> FileFinder::follow(std::filesystem::path folder,
                                                        std::span<const std::string> steps) {
    for (const std::string& step : steps) {
        if (isThere(folder / pathFromUtf8(step))) {
            folder /= pathFromUtf8(step);
            continue;
        }
        const Listing& entries = listing(folder);
        const auto entry = entries.find(lowerCase(step));
        if (entry == entries.end()) {
            return std::nullopt;
        }
        folder /= entry->second;
    }
    return folder;
}

const FileFinder::Listing& FileFinder::listing(const std::filesystem::path& folder) {
    const auto [known, isNew] = listings_.try_emplace(folder);
    if (isNew) {
        std::vector<std::filesystem::path> names;
        std::error_code failure;
        for (std::filesystem::directory_iterator entry(folder / ".", failure), end; !failure && entry != end;
             entry.increment(failure)) {
            names.push_back(entry->path().filename());
        }
        std::ranges::sort(names);  // the same choice among look-alikes on every file system
        for (const std::filesystem::path& name : names) {
            known->second[lowerCase(utf8FromPath(name))] = name;
            for (const std::string& spelling : legacySpellings(utf8FromPath(name))) {
                known->second.try_emplace(lowerCase(spelling), name);
            }
        }
    }
    return known->second;
}

}  // namespace penumbra
