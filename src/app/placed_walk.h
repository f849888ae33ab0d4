#pragma once

#include <memory>
#include <vector>

#include "app/launch.h"
#include "bench/cases.h"

namespace penumbra {

inline constexpr std::string_view automaticWalkName = "auto";

// A walk, and the settings at its start. Its light stays where it is throughout.
struct PlacedWalk {
    std::shared_ptr<const Walk> walk;
    Settings settings;

    // The frame at this time, and what leads up to it. With `plays`, the scene's animation keeps the same
    // time.
    PlacedView at(double seconds, bool plays) const;
    // Evenly spread over the walk.
    std::vector<PlacedView> moments(int count, bool plays) const;
};

// The walk that --walk names. Throws Error or UsageError.
PlacedWalk placeWalk(const Launch& launch, const LoadedScene& loaded);

}  // namespace penumbra
