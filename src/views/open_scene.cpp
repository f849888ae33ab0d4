#include "views/open_scene.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/error.h"
#include "placement/scene_choices.h"
#include "scene/ground.h"
#include "views/compose_views.h"
#include "views/view_files.h"

namespace penumbra {
namespace {

void composeFirstLook(Scene& scene, const Guessable& guessable, const std::stop_token& stop,
                      LoadedScene& loaded) {
    const AnimationSettings played{std::max(guessable.animation.time, 0.0), guessable.animation.clip};
    const Moment moment = guessable.plays ? resolveMoment(played, scene) : Moment();
    {
        const Scout scout(scene, moment, stop);
        const Composition composition(scout, Composition::Subject::Unknown);
        if (!guessable.ground || loaded.source.settings.ground || !composition.needsGround()) {
            loaded.views = composition.views();
            return;
        }
    }
    addGround(scene);
    loaded.source.settings.ground = true;
    loaded.guesses.push_back({"Added a ground to cast on", {findSetting("ground"), false}});
    const Scout scout(scene, moment, stop);
    loaded.views = Composition(scout, Composition::Subject::LoneObject).views();
}

void useOwnLights(std::size_t count, LoadedScene& loaded) {
    const Setting* lights = findSetting("lights");
    for (NamedView& view : loaded.views) {
        view.lamp = {{lights, LightList::ofScene()}};
    }
    loaded.guesses.push_back(
        {count == 1 ? "Lit it with its own light" : fmt::format("Lit it with its own {} lights", count),
         {lights, LightList()}});
}

void addSavedViews(Scene& scene, LoadedScene& loaded) {
    const std::filesystem::path file = savedViewsFile(loaded.source.file, loaded.source.settings.up);
    if (std::error_code absent; !std::filesystem::exists(file, absent)) {
        return;
    }
    try {
        std::ranges::move(readViewFile(file, scene, &scene.warnings), std::back_inserter(loaded.views));
    } catch (const Error& error) {
        scene.warnings.emplace_back(error.what());
    }
}

}  // namespace

std::string Guess::announcement() const {
    return fmt::format("{}; --{} {} undoes that", what, undo.setting->key, formatValue(undo.value));
}

LoadedScene openScene(const SceneSource& source, Guessable guessable, const OpenOptions& options) {
    guessable = hasStoredViews(source.file) ? Guessable() : guessable;
    const auto report = [&](float fraction, std::string_view stage) {
        if (options.stop.stop_requested()) {
            throw Cancelled();
        }
        if (options.progress) {
            options.progress(0.8F * fraction, stage);
        }
    };
    const bool zUp = source.settings.up == UpAxis::Z;
    const auto scene = std::make_shared<Scene>(
        loadScene(source.file, {zUp, guessable.up, source.settings.ground, report, options.decodeBc7}));
    LoadedScene loaded{.source = source, .scene = scene, .viewsComposed = guessable.views};
    if (scene->zUp && !zUp) {
        loaded.source.settings.up = UpAxis::Z;
        loaded.guesses.push_back({"Took Z for the up axis", {findSetting("up"), std::string("y")}});
    }
    report(1, "Finding views");
    if (guessable.views) {
        composeFirstLook(*scene, guessable, options.stop, loaded);
        if (const std::size_t lights = scene->assembly.lights.size();
            guessable.lights && lights > 0 && lights <= mostLights) {
            useOwnLights(lights, loaded);
        } else if (!loaded.views.front().lamp.empty()) {
            loaded.guesses.push_back(
                {"Put a point light in the sunless room", {findSetting("light"), std::string("sun")}});
        }
    } else if (options.wantsViews) {
        loaded.views = sceneViews(*scene, source.file, &scene->warnings, options.stop);
    }
    if (!loaded.views.empty()) {
        addSavedViews(*scene, loaded);
    }
    return loaded;
}

}  // namespace penumbra
