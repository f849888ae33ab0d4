#include "app/placed_walk.h"

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "placement/light_motion.h"
#include "views/automatic_walk.h"
#include "views/view_files.h"
#include "views/view_list.h"

namespace penumbra {
namespace {

struct WalkAndLight {
    Walk walk;
    NamedView view;
};

WalkAndLight walkBetweenViews(const Launch& launch, const LoadedScene& loaded) {
    SeededViews seeded(*loaded.scene);
    if (seeded.room().places().empty()) {
        throw Error(
            fmt::format("--walk auto: {}. Try --ground on or --up z, or record a walk with K in the window",
                        nowhereToStand(*loaded.scene)));
    }
    const std::vector<NamedView> stops =
        listedViews(launch.view.empty() ? "eye-1..6" : launch.view, seeded, loaded.views);
    return {automaticWalk(seeded.scout(), seeded.room(), stops), stops.front()};
}

// The light is that of --view, or else the file's, or else that of the scene's first view.
WalkAndLight walkOfFile(const Launch& launch, const LoadedScene& loaded) {
    RecordedWalk recorded = readWalkFile(pathFromUtf8(launch.walk));
    NamedView view = listedViews(launch.view, *loaded.scene, loaded.views).front();
    if (launch.view.empty() && (recorded.sunDir || !recorded.lamp.empty())) {
        view.sunDir = recorded.sunDir.value_or(view.sunDir);
        view.lamp = std::move(recorded.lamp);
    }
    return {std::move(recorded.walk), std::move(view)};
}

}  // namespace

PlacedView PlacedWalk::at(double seconds, bool plays) const {
    PlacedView view{fmt::format("walk at {:.2f} s", seconds), settings, {plays, walk, seconds}};
    walk->place(view.settings.camera, seconds);
    if (plays) {
        view.settings.animation.time = seconds;
    }
    return view;
}

std::vector<PlacedView> PlacedWalk::moments(int count, bool plays) const {
    std::vector<PlacedView> views;
    views.reserve(count);
    for (int index = 0; index < count; ++index) {
        views.push_back(
            at(std::lerp(walk->keys.front().seconds, walk->duration(), (index + 1.0) / count), plays));
    }
    return views;
}

PlacedWalk placeWalk(const Launch& launch, const LoadedScene& loaded) {
    WalkAndLight made =
        launch.walk == automaticWalkName ? walkBetweenViews(launch, loaded) : walkOfFile(launch, loaded);
    for (Walk::Key& key : made.walk.keys) {
        key.fov = launch.fovGiven ? launch.settings.camera.fov : key.fov;
    }
    PlacedWalk placed{std::make_shared<const Walk>(std::move(made.walk)),
                      settingsInView(launch, *loaded.scene, made.view)};
    placed.settings.scene = loaded.source.settings;
    placed.walk->place(placed.settings.camera, 0);
    pinLamp(placed.settings, *loaded.scene);
    return placed;
}

}  // namespace penumbra
