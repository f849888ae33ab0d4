#include "shadows/lights/listed_stats.h"

#include <algorithm>

#include <fmt/format.h>

namespace penumbra {

std::string ListedStats::shortage() const {
    const float sharpness = std::min(atlas.sharpness, sunSharpness);
    return sharpness < 1
               ? fmt::format(
                     "The maps are short of room, so they are down to {:.0f}% of the size that this view "
                     "wants. Every light keeps its shadow, and --map-budget gives them more",
                     100 * sharpness)
               : "";
}

}  // namespace penumbra
