#include "app/launch.h"

#include <algorithm>
#include <charconv>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/error.h"
#include "base/text.h"
#include "placement/scene_choices.h"
#include "views/random_view.h"

namespace penumbra {
namespace {

NamedView chosenView(const std::string& name, const Scene& scene, const std::vector<NamedView>& views) {
    std::vector<std::string> choices;
    for (std::size_t index = 0; index < views.size(); ++index) {
        if (name.empty() || name == std::to_string(index + 1) ||
            lowerCase(name) == lowerCase(views[index].name)) {
            return views[index];
        }
        choices.push_back(fmt::format("{} \"{}\"", index + 1, views[index].name));
    }
    if (constexpr std::string_view prefix = "random-"; name.starts_with(prefix)) {
        unsigned seed = 0;
        const auto [end, failure] =
            std::from_chars(name.data() + prefix.size(), name.data() + name.size(), seed);
        if (failure == std::errc() && *end == 0) {
            return randomView(scene, seed);
        }
    }
    throw UsageError(fmt::format(
        "--view: this scene has no view \"{}\". Give random-SEED, or the number or name of one: {}", name,
        fmt::join(choices, ", ")));
}

}  // namespace

bool placesCameraOrLight(const Assignments& given) {
    return std::ranges::any_of(given, [](const Assignment& each) {
        return each.setting->group == SettingGroup::Light ||
               (each.setting->group == SettingGroup::Camera && each.setting->key != "size");
    });
}

Settings placeView(const Launch& launch, const Scene& scene, const std::vector<NamedView>& views) {
    const NamedView view = chosenView(launch.view, scene, views);
    Settings settings = launch.settings;
    // A camera that the user places owes nothing to the scene's views.
    if (!launch.fovGiven && (!settings.camera.eye || !launch.view.empty())) {
        settings.camera.fov = view.fov;
    }
    if (!assigns(launch.givenLight, "light") && !assigns(launch.givenLight, "scene-light")) {
        assign(settings, view.lamp);
        settings.light.sceneLight =
            assigns(launch.givenLight, "light-position") ? "" : settings.light.sceneLight;
    } else if (!settings.light.sceneLight.empty()) {
        chooseSceneLight(settings.light, scene, std::string(settings.light.sceneLight));
    }
    assign(settings, launch.givenLight);
    completeSettings(settings, view);
    return settings;
}

}  // namespace penumbra
