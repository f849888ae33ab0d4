#include "app/tune_views.h"

#include <algorithm>

#include <fmt/format.h>

#include "placement/light_motion.h"
#include "placement/resolve_view.h"
#include "truth/view_tracer.h"
#include "views/lamp_views.h"
#include "views/view_list.h"

namespace penumbra {
namespace {

constexpr std::size_t tuningViewCount = 4;
constexpr int seededViewCount = 10;

std::vector<NamedView> viewsOfAnyLamp(const Launch& launch, const Scene& scene, SeededViews& seeded) {
    const Settings settings = settingsInView(launch, scene, {});
    const LightSettings& light = settings.light;
    if (light.list.isOn() || light.kind == LightKind::Sun || (!light.position && light.sceneLight.empty())) {
        return {};
    }
    return viewsAroundLamp(seeded.scout(), seeded.room(), resolveView(settings, scene).light,
                           seededViewCount);
}

bool isUnlit(const PlacedView& placed, const Scene& scene, RayScene& rays) {
    Settings preview = placed.settings;
    preview.camera.size = glm::max(preview.camera.size / 8, glm::min(preview.camera.size, 32));
    const View view = resolveView(preview, scene);
    rays.pose(view.moment);
    const Reference traced = ViewTracer(rays, view, {}).trace(4, {});
    return score(traced.visibility, traced).isEmpty();
}

// If fewer than two are lit, dark ones make up the number, so that the tuner can say why it has nothing to go
// on.
std::vector<PlacedView> withoutUnlitViews(std::vector<PlacedView> views, const Scene& scene) {
    RayScene rays(scene, RayScene::Build::ForFewRays);
    const auto unlit = std::stable_partition(
        views.begin(), views.end(), [&](const PlacedView& view) { return !isUnlit(view, scene, rays); });
    views.resize(std::max<std::size_t>(unlit - views.begin(), std::min<std::size_t>(views.size(), 2)));
    return views;
}

}  // namespace

TuneViews seededTuneViews(const Launch& launch, const LoadedScene& loaded) {
    const Scene& scene = *loaded.scene;
    Launch withoutCamera = launch;
    withoutCamera.settings.camera.eye = withoutCamera.settings.camera.target = std::nullopt;
    withoutCamera.settings.scene = loaded.source.settings;
    std::vector<PlacedView> views;
    const auto addLit = [&](const std::vector<NamedView>& more) {
        if (more.empty()) {
            return;
        }
        for (const NamedView& view : more) {
            views.push_back({view.name, settingsInView(withoutCamera, scene, view)});
        }
        views = withoutUnlitViews(std::move(views), scene);
    };

    SeededViews seeded(scene);
    addLit(viewsOfAnyLamp(withoutCamera, scene, seeded));
    if (views.size() < tuningViewCount && !seeded.room().places().empty()) {
        addLit(listedViews(fmt::format("eye-1..{}", seededViewCount), seeded, {}));
    }
    if (views.size() < tuningViewCount) {
        addLit(listedViews(fmt::format("random-1..{}", seededViewCount), seeded, {}));
    }
    const auto split =
        views.begin() + static_cast<std::ptrdiff_t>(std::min(tuningViewCount, views.size() / 2));
    return {{views.begin(), split}, {split, views.end()}};
}

Launch launchWithLightOf(Settings settings, const Scene& scene) {
    if (settings.light.sceneLight.empty()) {
        pinLamp(settings, scene);
    }
    Launch launch{.settings = settings, .fovGiven = true};
    for (const Setting& setting : allSettings()) {
        if (setting.group == SettingGroup::Light) {
            launch.givenLight.push_back({&setting, setting.get(settings)});
        }
    }
    return launch;
}

TuneViews dealtTuneViews(const std::vector<PlacedView>& named, const Scene& scene) {
    const std::vector<PlacedView> views = withoutUnlitViews(named, scene);
    TuneViews dealt;
    for (std::size_t index = 0; index < views.size(); ++index) {
        (index % 2 == 0 ? dealt.reporting : dealt.tuning).push_back(views[index]);
    }
    return dealt;
}

}  // namespace penumbra
