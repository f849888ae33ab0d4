#include "bench/statistics.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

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

std::vector<std::size_t> paretoFront(std::span<const glm::dvec2> points) {
    std::vector<std::size_t> order(points.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::ranges::sort(order, {}, [&](std::size_t i) { return std::tuple(points[i].x, points[i].y, i); });
    std::vector<std::size_t> front;
    for (const std::size_t i : order) {
        if (front.empty() || points[i].y < points[front.back()].y || points[i] == points[front.back()]) {
            front.push_back(i);
        }
    }
    return front;
}

}  // namespace penumbra
