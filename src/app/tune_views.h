#pragma once

#include "app/launch.h"
#include "tune/tuner.h"

namespace penumbra {

// Seeded views with the launch's light: at eye level, or from anywhere in a scene that has nowhere to stand.
TuneViews seededTuneViews(const Launch& launch, const LoadedScene& loaded);

// The first, third and so on are reported on, and the rest are tuned on. There must be at least two.
TuneViews dealtTuneViews(const std::vector<PlacedView>& views);

}  // namespace penumbra
