#include "app/tune_views.h"

#include <fmt/format.h>

#include "placement/light_motion.h"
#include "placement/resolve_view.h"
#include "truth/view_tracer.h"
#include "views/lamp_views.h"
#include "views/view_list.h"

namespace penumbra {
namespace {

constexpr int tuningViewCount = 4;
constexpr int seededViewCount = 10;

std::vector<NamedView> seededViewsFor(const Launch& launch, const LoadedScene& loaded) {
    SeededViews seeded(*loaded.scene);
    const Settings settings = settingsInView(launch, *loaded.scene, {});
    const LightSettings& light = settings.light;
    if (light.kind != LightKind::Sun && (light.position || !light.sceneLight.empty())) {
        std::vector<NamedView> views = viewsAroundLamp(
            seeded.scout(), seeded.room(), resolveView(settings, *loaded.scene).light, seededViewCount);
        if (!views.empty()) {
            return views;
        }
    }
    return listedViews(
        fmt::format("{}-1..{}", seeded.room().places().empty() ? "random" : "eye", seededViewCount), seeded,
        {});
}

}  // namespace

TuneViews seededTuneViews(const Launch& launch, const LoadedScene& loaded) {
    Launch withoutCamera = launch;
    withoutCamera.settings.camera.eye = withoutCamera.settings.camera.target = std::nullopt;
    withoutCamera.settings.scene = loaded.source.settings;
    TuneViews views;
    for (const NamedView& view : seededViewsFor(withoutCamera, loaded)) {
        (std::ssize(views.tuning) < tuningViewCount ? views.tuning : views.reporting)
            .push_back({view.name, settingsInView(withoutCamera, *loaded.scene, view)});
    }
    return views;
}

TuneViews withoutUnlitViews(TuneViews views, const Scene& scene) {
    RayScene rays(scene);
    const auto isUnlit = [&](const PlacedView& placed) {
        Settings preview = placed.settings;
        preview.camera.size = glm::max(preview.camera.size / 8, glm::min(preview.camera.size, 32));
        const View view = resolveView(preview, scene);
        rays.pose(view.moment);
        const Reference traced = ViewTracer(rays, view, {}).trace(4, {});
        return score(traced.visibility, traced).isEmpty();
    };
    for (std::vector<PlacedView>* list : {&views.tuning, &views.reporting}) {
        const PlacedView first = list->front();
        std::erase_if(*list, isUnlit);
        if (list->empty()) {
            list->push_back(first);
        }
    }
    return views;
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

TuneViews dealtTuneViews(const std::vector<PlacedView>& views) {
    TuneViews dealt;
    for (std::size_t index = 0; index < views.size(); ++index) {
        (index % 2 == 0 ? dealt.reporting : dealt.tuning).push_back(views[index]);
    }
    return dealt;
}

}  // namespace penumbra
