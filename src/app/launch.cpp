#include "app/launch.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/error.h"
#include "placement/scene_choices.h"
#include "views/view_list.h"

namespace penumbra {

bool placesCameraOrLight(const Assignments& given) {
    return std::ranges::any_of(given, [](const Assignment& each) {
        return each.setting->group == SettingGroup::Light ||
               (each.setting->group == SettingGroup::Camera && each.setting->key != "size");
    });
}

Settings placeView(const Launch& launch, const Scene& scene, const std::vector<NamedView>& views) {
    const std::vector<NamedView> listed = listedViews(launch.view, scene, views);
    if (listed.size() > 1) {
        throw UsageError(fmt::format("--view {} names {} views, and only bench and tune take more than one",
                                     launch.view, listed.size()));
    }
    return settingsInView(launch, scene, listed.front());
}

Settings settingsInView(const Launch& launch, const Scene& scene, const NamedView& view) {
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
