#pragma once

#include "app/launch.h"
#include "tune/tuner.h"

namespace penumbra {

// Seeded views with the launch's light: at eye level, or from anywhere in a scene that has nowhere to stand.
TuneViews seededTuneViews(const Launch& launch, const LoadedScene& loaded);

// Leaves out those that a preview shows to be dark. One stays in each list all the same, so that the tuner
// can say why.
TuneViews withoutUnlitViews(TuneViews views, const Scene& scene);

// For views that are all under the light of these settings.
Launch launchWithLightOf(Settings settings, const Scene& scene);

// The first, third and so on are reported on, and the rest are tuned on. There must be at least two.
TuneViews dealtTuneViews(const std::vector<PlacedView>& views);

}  // namespace penumbra
