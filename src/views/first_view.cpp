#include "views/first_view.h"

#include <fmt/format.h>

#include "base/files.h"
#include "base/platform.h"
#include "base/text.h"
#include "views/find_views.h"
#include "views/view_files.h"

namespace penumbra {
namespace {

std::filesystem::path viewFileOf(std::filesystem::path sceneFile) {
    return sceneFile.replace_extension(".views.json");
}

}  // namespace

bool hasStoredViews(const std::filesystem::path& sceneFile) {
    std::error_code ignored;
    return !sceneFile.empty() && std::filesystem::exists(viewFileOf(sceneFile), ignored);
}

std::vector<NamedView> sceneViews(const Scene& scene, const std::filesystem::path& sceneFile,
                                  std::vector<std::string>* warnings, const std::stop_token& stop) {
    return hasStoredViews(sceneFile) ? readViewFile(viewFileOf(sceneFile), scene, warnings)
                                     : findViews(scene, stop);
}

std::filesystem::path savedViewsFile(const std::filesystem::path& sceneFile, UpAxis up) {
    std::error_code unreadable;
    const std::string place = utf8FromPath(std::filesystem::weakly_canonical(sceneFile, unreadable));
    return configDirectory() / "views" /
           pathFromUtf8(fmt::format("{}-{:.8}{}.views.json", utf8FromPath(sceneFile.stem()),
                                    checksumOf(place), up == UpAxis::Z ? "-z-up" : ""));
}

void completeSettings(Settings& settings, const NamedView& view) {
    // Where the given point is the view's other one, keep the view's direction instead.
    const glm::dvec3 gaze = view.target - view.eye;
    if (!settings.camera.eye) {
        settings.camera.eye = settings.camera.target == view.eye ? view.eye - gaze : view.eye;
    }
    if (!settings.camera.target) {
        settings.camera.target = settings.camera.eye == view.target ? view.target + gaze : view.target;
    }
    if (!settings.light.sunDir) {
        settings.light.sunDir = view.sunDir;
    }
}

}  // namespace penumbra
