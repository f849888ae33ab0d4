#pragma once

#include "app/launch.h"
#include "tune/tuner.h"

// The views that tune works in. Those that a preview shows to be dark are left out.
namespace penumbra {

// Views under the launch's light: around a lamp that is placed, or else at eye level, or failing both from
// anywhere.
TuneViews seededTuneViews(const Launch& launch, const LoadedScene& loaded);

// For views that are all under the light of these settings.
Launch launchWithLightOf(Settings settings, const Scene& scene);

// The first, third and so on are reported on, and the rest are tuned on. There must be at least two.
TuneViews dealtTuneViews(const std::vector<PlacedView>& named, const Scene& scene);

}  // namespace penumbra
