#include "app/launch.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/error.h"
#include "base/text.h"

namespace penumbra {

std::size_t chosenView(const Launch& launch, const std::vector<NamedView>& views) {
    std::vector<std::string> choices;
    for (std::size_t index = 0; index < views.size(); ++index) {
        if (launch.view.empty() || launch.view == std::to_string(index + 1) ||
            lowerCase(launch.view) == lowerCase(views[index].name)) {
            return index;
        }
        choices.push_back(fmt::format("{} \"{}\"", index + 1, views[index].name));
    }
    throw UsageError(fmt::format("--view: this scene has no view \"{}\". Give the number or name of one: {}",
                                 launch.view, fmt::join(choices, ", ")));
}

Settings placeView(const Launch& launch, const std::vector<NamedView>& views) {
    const NamedView& view = views.at(chosenView(launch, views));
    Settings settings = launch.settings;
    // A camera that the user places owes nothing to the scene's views.
    if (!launch.fovGiven && (!settings.camera.eye || !launch.view.empty())) {
        settings.camera.fov = view.fov;
    }
    completeSettings(settings, view);
    return settings;
}

}  // namespace penumbra
