#include "app/window/file_kinds.h"

#include <algorithm>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "base/platform.h"
#include "base/text.h"
#include "settings/lights_file.h"
#include "shadows/passes_json.h"

namespace penumbra {
namespace {

std::string foldedCase(const std::filesystem::path& path) {
    return lowerCase(utf8FromPath(path));
}

}  // namespace

FileKind fileKindOf(const std::filesystem::path& file) {
    std::error_code absent;
    if (file.filename() == passesFileName || std::filesystem::exists(file / passesFileName, absent)) {
        return FileKind::Shader;
    }
    const std::string extension = foldedCase(file.extension());
    if (extension == ".obj" || extension == ".gltf" || extension == ".glb") {
        return FileKind::Scene;
    }
    if (foldedCase(file).ends_with(walkEnding)) {
        return FileKind::Walk;
    }
    if (extension == ".json" && !foldedCase(file).ends_with(".views.json")) {
        return holdsLights(file) ? FileKind::Lights : FileKind::Preset;
    }
    return extension == ".glsl" ? FileKind::Shader : extension == ".png" ? FileKind::Mask : FileKind::Unknown;
}

std::vector<FolderEntry> listFolder(const std::filesystem::path& folder) {
    std::vector<FolderEntry> entries;
    std::error_code error;
    for (std::filesystem::directory_iterator next(folder, error), end; !error && next != end;
         next.increment(error)) {
        std::error_code brokenLink;
        const FileKind kind = next->is_directory(brokenLink) ? FileKind::Folder : fileKindOf(next->path());
        if (kind != FileKind::Unknown && !utf8FromPath(next->path().filename()).starts_with('.')) {
            entries.push_back({next->path(), kind});
        }
    }
    if (error) {
        throw Error(fmt::format("cannot list {}: {}", utf8FromPath(folder), error.message()));
    }
    std::ranges::sort(entries, {}, [](const FolderEntry& entry) {
        return std::pair(entry.kind != FileKind::Folder, foldedCase(entry.path.filename()));
    });
    return entries;
}

std::filesystem::path nextUnusedFile(const std::filesystem::path& folder, std::string_view ending) {
    for (int number = 1;; ++number) {
        std::filesystem::path file = folder / fmt::format("penumbra-{:03}{}", number, ending);
        std::error_code reportedByTheWrite;
        if (!std::filesystem::exists(file, reportedByTheWrite)) {
            return file;
        }
    }
}

std::filesystem::path placeToSave(std::string_view ending) {
    std::error_code reportedByTheWrite;
    std::filesystem::path file = nextUnusedFile(std::filesystem::current_path(reportedByTheWrite), ending);
    try {
        requireWritable(file);
    } catch (const Error&) {
        std::filesystem::create_directories(configDirectory(), reportedByTheWrite);
        file = nextUnusedFile(configDirectory(), ending);
    }
    return file;
}

}  // namespace penumbra
