#include "bench/statistics.h"

#include <algorithm>
#include <cmath>

namespace penumbra {
namespace {

double quantile(const std::vector<double>& sorted, double fraction) {
    if (sorted.empty()) {
        return 0;
    }
    const double place = fraction * static_cast<double>(sorted.size() - 1);
    const auto below = static_cast<std::size_t>(place);
    return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)],
                     place - std::floor(place));
}

}  // namespace

double median(std::vector<double> values) {
    std::ranges::sort(values);
    return quantile(values, 0.5);
}

double spread(std::vector<double> values) {
    std::ranges::sort(values);
    return (quantile(values, 0.75) - quantile(values, 0.25)) / 2;
}

bool withinSpread(double first, double firstSpread, double second, double secondSpread) {
    return std::abs(first - second) < firstSpread + secondSpread;
}

}  // namespace penumbra
