#include "views/automatic_walk.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "views/routes.h"

namespace penumbra {
namespace {

constexpr float secondsBetweenKeys = 0.25F;
constexpr float eyeHeightsPerSecond = 0.9F;  // about 1.5 m
constexpr float turnDegreesPerSecond = 50;
constexpr float gazeElevation = -6;  // degrees
// Within this many eye heights of a view, the walker looks the way that the view does.
constexpr float lingeringDistance = 3;

struct Stop {
    std::size_t place = 0;
    float azimuth = 0;
};

Stop stopNear(const NamedView& view, const Scout& scout, const StandingRoom& room) {
    const glm::vec3 eye = view.eye - scout.scene.origin;
    const auto nearest = std::ranges::min_element(room.places(), {},
                                                  [&](glm::vec3 place) { return glm::distance(place, eye); });
    return {static_cast<std::size_t>(nearest - room.places().begin()), azimuthOf(view.target - view.eye)};
}

// From the first stop to the nearest that is left, again and again. A walk that passes no other stop goes as
// far as it can.
std::vector<glm::vec3> cornersPast(std::vector<Stop> stops, const StandingRoom& room) {
    std::size_t here = stops.front().place;
    std::vector<glm::vec3> corners{room.places()[here]};
    for (;;) {
        const Routes routes(room, here);
        std::erase_if(stops,
                      [&](const Stop& stop) { return stop.place == here || !routes.reaches(stop.place); });
        if (stops.empty() && corners.size() > 1) {
            return corners;
        }
        const auto distanceTo = [&](const Stop& stop) { return routes.distanceTo(stop.place); };
        here = stops.empty() ? routes.farthest() : std::ranges::min(stops, {}, distanceTo).place;
        const std::vector<glm::vec3> route = routes.to(here);
        corners.insert(corners.end(), route.begin() + 1, route.end());
    }
}

}  // namespace

Walk automaticWalk(const Scout& scout, const StandingRoom& room, const std::vector<NamedView>& views) {
    std::vector<Stop> stops;
    stops.reserve(views.size());
    for (const NamedView& view : views) {
        stops.push_back(stopNear(view, scout, room));
    }
    const auto leadsSomewhere = [&](const Stop& stop) {
        return Routes(room, stop.place).farthest() != stop.place;
    };
    stops.erase(stops.begin(), std::ranges::find_if(stops, leadsSomewhere));
    if (stops.empty()) {
        throw Error(
            "--walk auto: no way leads from these views on foot. Name others with --view, or record a walk "
            "with K in the window");
    }
    const std::vector<glm::vec3> corners = cornersPast(stops, room);
    const float height = room.eyeHeight();
    Walk walk;
    float azimuth = stops.front().azimuth;
    const auto addKey = [&](glm::vec3 eye, double seconds) {
        const glm::vec3 target = eye + 5 * height * compassDirection(azimuth, gazeElevation);
        walk.keys.push_back(
            {seconds, scout.scene.origin + glm::dvec3(eye), scout.scene.origin + glm::dvec3(target)});
    };

    addKey(corners.front(), 0);
    for (std::size_t corner = 1; corner < corners.size(); ++corner) {
        const glm::vec3 leg = corners[corner] - corners[corner - 1];
        const float legSeconds =
            std::max(glm::length(leg) / (eyeHeightsPerSecond * height), secondsBetweenKeys);
        const int keys = static_cast<int>(std::ceil(legSeconds / secondsBetweenKeys));
        const float seconds = legSeconds / static_cast<float>(keys);
        for (int key = 1; key <= keys; ++key) {
            const glm::vec3 eye =
                corners[corner - 1] + leg * (static_cast<float>(key) / static_cast<float>(keys));
            const auto distanceTo = [&](const Stop& stop) {
                return glm::distance(room.places()[stop.place], eye);
            };
            const Stop nearest = std::ranges::min(stops, {}, distanceTo);
            const float wanted =
                distanceTo(nearest) < lingeringDistance * height ? nearest.azimuth : azimuthOf(leg);
            const float mostTurn = turnDegreesPerSecond * seconds;
            azimuth += std::clamp(std::remainder(wanted - azimuth, 360.0F), -mostTurn, mostTurn);
            addKey(eye, walk.duration() + seconds);
        }
    }
    return walk;
}

}  // namespace penumbra
