#include "views/open_scene.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/error.h"
#include "scene/ground.h"
#include "views/compose_views.h"
#include "views/view_files.h"

namespace penumbra {
namespace {

void composeFirstLook(Scene& scene, bool guessesGround, bool plays, LoadedScene& loaded) {
    if (const Scout scout(scene); !guessesGround || !lacksGround(scout)) {
        loaded.views = composeViews(scout, true, plays);
        return;
    }
    addGround(scene);
    loaded.source.settings.ground = true;
    loaded.guesses.push_back({"Added a ground to cast on", {findSetting("ground"), false}});
    loaded.views = composeViews(Scout(scene), false, plays);
}

void addSavedViews(Scene& scene, LoadedScene& loaded) {
    const std::filesystem::path file = savedViewsFile(loaded.source.file, loaded.source.settings.up);
    if (std::error_code absent; !std::filesystem::exists(file, absent)) {
        return;
    }
    try {
        std::ranges::move(readViewFile(file, scene), std::back_inserter(loaded.views));
    } catch (const Error& error) {
        scene.warnings.emplace_back(error.what());
    }
}

}  // namespace

std::string Guess::announcement() const {
    return fmt::format("{}; --{} {} undoes that", what, undo.setting->key, formatValue(undo.value));
}

LoadedScene openScene(const SceneSource& source, Guessable guessable, const LoadProgress& progress,
                      bool wantsViews) {
    guessable = hasStoredViews(source.file) ? Guessable() : guessable;
    const auto report = [&](float fraction, std::string_view stage) {
        if (progress) {
            progress(0.9F * fraction, stage);
        }
    };
    const bool zUp = source.settings.up == UpAxis::Z;
    const auto scene =
        std::make_shared<Scene>(loadScene(source.file, {zUp, guessable.up, source.settings.ground, report}));
    LoadedScene loaded{.source = source, .scene = scene, .viewsComposed = guessable.views};
    if (scene->zUp && !zUp) {
        loaded.source.settings.up = UpAxis::Z;
        loaded.guesses.push_back({"Took Z for the up axis", {findSetting("up"), std::string("y")}});
    }
    report(1, "Finding views");
    if (guessable.views) {
        composeFirstLook(*scene, guessable.ground && !source.settings.ground, guessable.plays, loaded);
        if (!loaded.views.front().lamp.empty()) {
            loaded.guesses.push_back(
                {"Put a point light in the sunless room", {findSetting("light"), std::string("sun")}});
        }
    } else if (wantsViews) {
        loaded.views = sceneViews(*scene, source.file);
    }
    if (!loaded.views.empty()) {
        addSavedViews(*scene, loaded);
    }
    return loaded;
}

}  // namespace penumbra
