#include "views/shut_in_lamps.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace penumbra {
namespace {

constexpr int rayCount = 64;
// A lamp is shut in if no more of its rays than this get out.
constexpr int fewestEscaping = 2;
// What lies farther off than this fraction of the lamp's reach is a room, and no fixture.
constexpr float largestFixture = 0.3F;

// Even over the directions in which the lamp shines, along a Fibonacci spiral.
glm::vec3 beamDirection(const Light& lamp, int index) {
    constexpr float goldenAngle = 2.3999632F;
    const float widest = lamp.kind == LightKind::Point  ? -1
                         : lamp.kind == LightKind::Rect ? 0
                                                        : 1 / std::hypot(1.0F, lamp.tanHalfCone);
    const float cosine = std::lerp(1.0F, widest, (static_cast<float>(index) + 0.5F) / rayCount);
    const float angle = goldenAngle * static_cast<float>(index);
    return lamp.levelAxes() *
           glm::vec3(std::sqrt(1 - cosine * cosine) * glm::vec2(std::cos(angle), std::sin(angle)), cosine);
}

// The distance within which nearly all of the rays from this clearance are stopped, if a fixture stops them.
std::optional<float> enclosureOf(const RayScene& rays, const Light& lamp, float clearance) {
    std::vector<float> distances;
    for (int index = 0; index < rayCount && index - std::ssize(distances) <= fewestEscaping; ++index) {
        const SurfacePoint found =
            rays.firstHit({.origin = lamp.position,
                           .direction = beamDirection(lamp, index),
                           .minDistance = clearance,
                           .maxDistance = std::max(largestFixture * lamp.targetDistance, clearance)});
        if (!found.isSky()) {
            distances.push_back(found.hit.distance);
        }
    }
    if (std::ssize(distances) < rayCount - fewestEscaping) {
        return std::nullopt;
    }
    std::ranges::sort(distances);
    return distances[distances.size() * 9 / 10];
}

}  // namespace

std::vector<ShutInLamp> findShutInLamps(const RayScene& rays, const std::vector<Light>& lights) {
    constexpr float margin = 1.15F;
    std::vector<ShutInLamp> found;
    for (int number = 1; number <= std::ssize(lights); ++number) {
        const Light& lamp = lights[number - 1];
        if (lamp.kind == LightKind::Sun || lamp.intensity == glm::vec3(0)) {
            continue;
        }
        const float given = std::max(lamp.clearance, lamp.kind == LightKind::Point ? lamp.radius : 0);
        float needed = given;
        // A bulb may lie within a shade.
        while (const std::optional<float> enclosure = enclosureOf(rays, lamp, needed)) {
            needed = margin * *enclosure;
        }
        if (needed > given) {
            found.push_back({number, needed});
        }
    }
    return found;
}

std::string describeShutInLamps(const std::vector<ShutInLamp>& lamps) {
    constexpr std::size_t mostNamed = 8;
    if (lamps.empty()) {
        return "";
    }
    std::vector<int> numbers(std::min(lamps.size(), mostNamed));
    std::transform(lamps.begin(), lamps.begin() + std::ssize(numbers), numbers.begin(),
                   [](const ShutInLamp& lamp) { return lamp.number; });
    const std::string more =
        lamps.size() > mostNamed ? fmt::format(" and {} more", lamps.size() - mostNamed) : "";
    const bool one = lamps.size() == 1;
    return fmt::format(
        R"(Light{0} {1}{2} {3}. A "clearance" of {4:.2g} in the list, or --clearance {4:.2g}, lets {5} out)",
        one ? "" : "s", fmt::join(numbers, ", "), more,
        one ? "is shut in its fixture" : "are shut in their fixtures",
        std::ranges::max(lamps, {}, &ShutInLamp::clearance).clearance, one ? "it" : "them");
}

}  // namespace penumbra
