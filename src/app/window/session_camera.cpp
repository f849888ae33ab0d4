// What a Session does with the camera: views, the orbit, the tour and walks.
#include <algorithm>

#include <fmt/format.h>

#include "app/placed_walk.h"
#include "app/window/file_kinds.h"
#include "app/window/session.h"
#include "base/error.h"
#include "base/files.h"

namespace penumbra {
namespace {

std::string unusedViewName(const std::vector<NamedView>& views) {
    for (int number = 1;; ++number) {
        if (std::string name = fmt::format("saved-{}", number);
            std::ranges::count(views, name, &NamedView::name) == 0) {
            return name;
        }
    }
}

}  // namespace

void Session::chooseView(std::size_t index) {
    const std::vector<NamedView>& views = stage_->loaded().views;
    if (index < views.size()) {
        takeCamera();
        const bool keepsLights = assigns(launch_.givenLight, "lights") && settings().light.list.isOfScene();
        goToView(settings(), views[index]);
        if (keepsLights) {
            settings().light.list = LightList::ofScene();
        }
        notices.post("view", Severity::Hint, views[index].name);
    }
}

void Session::setOrbit(bool orbit) {
    preferences.orbit = orbit;
    const glm::dvec3 subject = stage_->loaded().views.front().target;
    if (orbit && settings().camera.eye != subject) {
        takeCamera();
        settings().camera.target = subject;
    }
}

void Session::setTouring(bool touring) {
    takeCamera();
    if (touring) {
        tour_.emplace(settings(), stage_->loaded().views, stage_->size());
    }
}

void Session::takeCamera() {
    tour_.reset();
    walker_.stopPlaying();
}

void Session::saveView() {
    const LoadedScene& loaded = stage_->loaded();
    const SceneSettings& scene = loaded.source.settings;
    const NamedView view = viewOfSettings(unusedViewName(loaded.views), settings());
    try {
        const std::filesystem::path file = savedViewsFile(loaded.source.file, scene.up);
        appendToViewFile(file, view);
        stage_->addView(view);
        notices.post("save", Severity::Info,
                     fmt::format("Saved the view in {}. Commands take it with --view {}{}{}",
                                 utf8FromPath(file), view.name, scene.up == UpAxis::Z ? " --up z" : "",
                                 scene.ground ? " --ground on" : ""));
    } catch (const Error& error) {
        notices.post("save", Severity::Failure, error.what());
    }
}

void Session::startWalk(const std::string& walk) {
    try {
        // An automatic walk keeps the light as it is, and a recorded one brings its own.
        Launch launch{.settings = settings(), .walk = walk};
        launch.settings.light = {.sunAngle = settings().light.sunAngle};
        const PlacedWalk placed = placeWalk(launch, stage_->loaded());
        if (walk != automaticWalkName && !settings().light.list.isUnsaved()) {
            settings().light = placed.settings.light;
        }
        takeCamera();
        walker_.play(placed.walk);
    } catch (const Error& error) {
        notices.post("open", Severity::Failure, error.what());
    }
}

void Session::toggleRecording() {
    if (!walker_.isRecording()) {
        walker_.startRecording(settings());
        return;
    }
    const std::optional<RecordedWalk> recorded = walker_.stopRecording();
    if (!recorded) {
        notices.post("save", Severity::Info, "The camera did not move, so no walk was saved");
        return;
    }
    try {
        const std::filesystem::path file = placeToSave(walkEnding);
        writeWalkFile(file, *recorded);
        notices.post("save", Severity::Info,
                     fmt::format("Saved {:.1f} s of walking. Commands take it with --walk {}",
                                 recorded->walk.duration(), utf8FromPath(file)));
    } catch (const Error& error) {
        notices.post("save", Severity::Failure, error.what());
    }
}

}  // namespace penumbra
