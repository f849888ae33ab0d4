#include "app/tune_views.h"

#include "views/view_list.h"

namespace penumbra {

TuneViews seededTuneViews(const Launch& launch, const LoadedScene& loaded) {
    SeededViews seeded(*loaded.scene);
    const std::string kind = seeded.room().places().empty() ? "random-" : "eye-";
    Launch withoutCamera = launch;
    withoutCamera.settings.camera.eye = withoutCamera.settings.camera.target = std::nullopt;
    withoutCamera.settings.scene = loaded.source.settings;
    const auto placed = [&](const std::string& seeds) {
        std::vector<PlacedView> views;
        for (const NamedView& view : listedViews(kind + seeds, seeded, {})) {
            views.push_back({view.name, settingsInView(withoutCamera, *loaded.scene, view)});
        }
        return views;
    };
    return {.tuning = placed("1..4"), .reporting = placed("5..10")};
}

TuneViews dealtTuneViews(const std::vector<PlacedView>& views) {
    TuneViews dealt;
    for (std::size_t index = 0; index < views.size(); ++index) {
        (index % 2 == 0 ? dealt.reporting : dealt.tuning).push_back(views[index]);
    }
    return dealt;
}

}  // namespace penumbra
