#include "scene/load_scene.h"

#include <algorithm>
#include <mutex>
#include <new>
#include <set>

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "scene/scene_file.h"
#include "scene/scene_limits.h"

namespace penumbra {
namespace {

// Lays the stages end to end on one bar that never moves back.
class ProgressBar {
public:
    explicit ProgressBar(const LoadOptions& options) : options_(options) {}

    StageProgress begin(std::string_view stage, float from, float to) {
        StageProgress progress = [this, stage, from, to](float fraction) {
            const std::scoped_lock lock(mutex_);
            shown_ = std::max(shown_, glm::mix(from, to, fraction));
            if (options_.progress) {
                options_.progress(shown_, stage);
            }
        };
        progress(0);
        return progress;
    }

private:
    const LoadOptions& options_;
    std::mutex mutex_;
    float shown_ = 0;
};

SceneFile readSceneFile(const std::filesystem::path& file, std::string bytes, const StageProgress& progress) {
    const std::string start = decodeText(bytes.substr(0, 256));
    const std::string extension = lowerCase(utf8FromPath(file.extension()));
    if (bytes.size() <= 256 && trimmed(start).empty()) {
        throw Error("the file is empty; copy or export it again");
    }
    if (start.starts_with("version https://git-lfs")) {
        throw Error("it is only a Git LFS pointer; fetch the real file with \"git lfs pull\"");
    }
    // The contents decide before the name does.
    if (start.starts_with("glTF") || trimmed(start).starts_with('{') || extension == ".gltf" ||
        extension == ".glb") {
        return readGltf(file, std::move(bytes), progress);
    }
    if (extension != ".obj") {
        throw Error("only .obj, .gltf and .glb files can be opened; export the scene as one of them");
    }
    return readObj(file, std::move(bytes), progress);
}

// Each once, and not so many that they bury one another.
void tidyMessages(std::vector<std::string>& messages, std::string_view kind, std::string_view sceneName) {
    constexpr std::size_t mostMessages = 20;
    std::set<std::string> seen;
    std::vector<std::string> kept;
    for (const std::string& message : messages) {
        if (seen.insert(message).second && kept.size() < mostMessages) {
            kept.push_back(fmt::format("{}: {}", sceneName, printable(message)));
        }
    }
    if (seen.size() > kept.size()) {
        kept.push_back(
            fmt::format("{}: {} more {} are not shown", sceneName, seen.size() - kept.size(), kind));
    }
    messages = std::move(kept);
}

Scene sceneFromBytes(const std::filesystem::path& file, std::string bytes, const LoadOptions& options) {
    ProgressBar bar(options);
    SceneFile contents = readSceneFile(file, std::move(bytes), bar.begin("Reading", 0.05F, 0.4F));
    loadTextures(contents, options.decodeBc7, bar.begin("Decoding textures", 0.4F, 0.8F));
    bar.begin("Building meshes", 0.8F, 1);
    Scene scene = buildScene(std::move(contents.draft), options);
    scene.name = printable(utf8FromPath(file.filename()));
    tidyMessages(scene.warnings, "warnings", scene.name);
    tidyMessages(scene.notes, "notes", scene.name);
    bar.begin("Done", 1, 1);
    return scene;
}

}  // namespace

Scene loadScene(const std::filesystem::path& file, const LoadOptions& options) {
    const auto failure = [&](std::string_view cause) {
        return Error(printable(fmt::format("cannot open {}: {}", utf8FromPath(file), cause)));
    };
    try {
        std::string bytes = readBytes(file, limits::sceneFileBytes);
        try {
            return sceneFromBytes(file, std::move(bytes), options);
        } catch (const Error& error) {
            throw failure(error.what());
        }
    } catch (const std::bad_alloc&) {
        throw failure("there is not enough memory for it; simplify it or scale its textures down");
    }
}

}  // namespace penumbra
