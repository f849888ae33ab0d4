// What a Session does with a list of lights.
#include <fmt/format.h>

#include "app/window/file_kinds.h"
#include "app/window/session.h"
#include "base/error.h"
#include "base/files.h"
#include "settings/lights_file.h"

namespace penumbra {

void Session::useLights(const LightList& list) {
    Settings next = settings();
    next.light.list = list;
    next.light.solo = 0;
    next.display.show = !list.isOn() && next.display.show == Show::Lights ? Show::Lit : next.display.show;
    try {
        stage_->viewOf(next);
    } catch (const Error& error) {
        notices.post("open", Severity::Failure, error.what());
        return;
    }
    settings() = next;
    preferences.selectedLight = 0;
    notices.clear("lights warnings");
    if (!list.warnings().empty()) {
        notices.post("lights warnings", Severity::Warning,
                     joinLines({list.warnings().begin(), list.warnings().end()}, 5));
    }
}

void Session::openLights(const std::filesystem::path& file) {
    try {
        const LightList list = readLightList(utf8FromPath(file));
        useLights(list);
        notices.post("open", Severity::Info,
                     fmt::format("Opened the lights of {}", utf8FromPath(file.filename())));
    } catch (const Error& error) {
        notices.post("open", Severity::Failure, error.what());
    }
}

void Session::addLightAt(glm::vec2 place) {
    const Viewport* viewport = stage_->viewport(Side::A);
    if (viewport == nullptr) {
        return;
    }
    try {
        const std::optional<PickedSurface> surface =
            pickSurface(viewport->renderer().depth().readFloat(), stage_->viewOf(viewport->settings()).camera,
                        stage_->loaded().scene->origin, place);
        if (!surface) {
            notices.post("light", Severity::Hint, "That is the sky. Click a surface");
            return;
        }
        preferences.selectedLight = lightEditor().addOver(*surface, preferences.selectedLight);
    } catch (const Error& error) {
        notices.post("light", Severity::Warning, error.what());
    }
    preferences.placingLight = false;
}

void Session::saveLights() {
    try {
        const std::filesystem::path file = placeToSave(lightsEnding);
        settings().light.list = writeLightsFile(file, lightEditor().lights());
        notices.post("save", Severity::Info,
                     "Saved the lights. Commands take them with --lights " + utf8FromPath(file));
    } catch (const Error& error) {
        notices.post("save", Severity::Failure, error.what());
    }
}

}  // namespace penumbra
