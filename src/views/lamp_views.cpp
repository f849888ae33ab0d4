#include "views/lamp_views.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "base/random.h"

namespace penumbra {
namespace {

// The views stand within this many eye heights of the nearest place that sees the lamp.
constexpr float lampViewRange = 5;
constexpr float lampViewSway = 35;        // degrees to either side of what the lamp faces
constexpr float lampViewElevation = -15;  // degrees

}  // namespace

std::vector<NamedView> viewsAroundLamp(const Scout& scout, const StandingRoom& room, const Light& lamp,
                                       int count) {
    std::vector<glm::vec3> places = room.places();
    std::erase_if(places, [&](glm::vec3 eye) {
        constexpr float shortOfFixture = 0.9F;
        return !scout.rays
                    .firstHit({.origin = eye,
                               .direction = lamp.position - eye,
                               .maxDistance = shortOfFixture,
                               .kind = RayKind::Solid})
                    .isSky();
    });
    if (places.empty()) {
        return {};
    }
    const glm::vec3 lit = lamp.position - lamp.targetDistance * lamp.towardLight;
    const auto distanceTo = [&](glm::vec3 eye) { return glm::distance(eye, lit); };
    const float farthest =
        distanceTo(std::ranges::min(places, {}, distanceTo)) + lampViewRange * room.eyeHeight();
    std::erase_if(places, [&](glm::vec3 eye) { return distanceTo(eye) > farthest; });

    SeededRandom random(1);
    std::vector<NamedView> views;
    for (int number = 1; number <= count; ++number) {
        const glm::vec3 eye =
            places[static_cast<std::size_t>(random.next() * static_cast<float>(places.size() - 1))];
        const glm::vec3 gaze = compassDirection(
            azimuthOf(lit - eye) + random.between(-lampViewSway, lampViewSway), lampViewElevation);
        views.push_back(scout.viewFrom(
            {fmt::format("lamp-{}", number), eye, eye + lampViewRange * room.eyeHeight() * gaze}, zenith));
    }
    return views;
}

}  // namespace penumbra
