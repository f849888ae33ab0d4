#include "shadows/lights/listed_stats.h"

#include <algorithm>

#include <fmt/format.h>

namespace penumbra {

std::string ListedStats::shortage() const {
    const float sharpness = std::min(atlas.sharpness, sunSharpness);
    return sharpness < 1
               ? fmt::format(
                     "The maps are coarser, at {:.0f}% of the ideal size, to stay within --map-budget",
                     100 * sharpness)
               : "";
}

}  // namespace penumbra
