#include "views/routes.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>
#include <queue>

namespace penumbra {
namespace {

// Enough to step across a doorway or a short flight of stairs, where no one would stand.
constexpr std::size_t neighboursTried = 48;

std::vector<std::size_t> nearestPlaces(const std::vector<glm::vec3>& places, glm::vec3 centre) {
    std::vector<std::size_t> order(places.size());
    std::iota(order.begin(), order.end(), 0);
    const std::size_t count = std::min(neighboursTried, order.size());
    std::ranges::partial_sort(
        order, order.begin() + static_cast<std::ptrdiff_t>(count), {},
        [&](std::size_t index) { return std::pair(glm::distance(places[index], centre), index); });
    order.resize(count);
    return order;
}

}  // namespace

Routes::Routes(const StandingRoom& room, std::size_t start)
    : room_(room),
      start_(start),
      distances_(room.places().size(), std::numeric_limits<float>::infinity()),
      previous_(room.places().size(), start) {
    const std::vector<glm::vec3>& places = room.places();
    using Entry = std::pair<float, std::size_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
    distances_[start] = 0;
    open.emplace(0, start);
    while (!open.empty()) {
        const auto [distance, place] = open.top();
        open.pop();
        if (distance > distances_[place]) {
            continue;
        }
        for (const std::size_t next : nearestPlaces(places, places[place])) {
            const float further = distance + glm::distance(places[place], places[next]);
            if (further < distances_[next] && room.canWalk(places[place], places[next])) {
                distances_[next] = further;
                previous_[next] = place;
                open.emplace(further, next);
            }
        }
    }
}

bool Routes::reaches(std::size_t place) const {
    return std::isfinite(distances_[place]);
}

std::size_t Routes::farthest() const {
    std::size_t found = start_;
    for (std::size_t place = 0; place < distances_.size(); ++place) {
        found = reaches(place) && distances_[place] > distances_[found] ? place : found;
    }
    return found;
}

std::vector<glm::vec3> Routes::to(std::size_t place) const {
    const std::vector<glm::vec3>& places = room_.places();
    std::vector<glm::vec3> corners{places[place]};
    for (std::size_t at = place; at != start_; at = previous_[at]) {
        if (!room_.canWalk(places[previous_[at]], corners.back())) {
            corners.push_back(places[at]);
        }
    }
    corners.push_back(places[start_]);
    std::ranges::reverse(corners);
    return corners;
}

}  // namespace penumbra
