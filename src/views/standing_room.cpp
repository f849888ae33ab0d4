#include "views/standing_room.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "settings/view.h"

namespace penumbra {
namespace {

constexpr int surveyedColumns = 6000;
constexpr int mostSurfacesInAColumn = 32;
// A floor slopes by 20 degrees at most.
constexpr float leastFloorCosine = 0.94F;

// These are in eye heights.
constexpr float neededHeadroom = 1.15F;
constexpr float footingRadius = 0.6F;  // wider than a table, a bed or the top of a wall
constexpr float tallestStep = 0.25F;
constexpr float bodyRadius = 0.3F;
constexpr std::array bodyHeights{0.3F, 0.65F, 1.0F};  // the knee, the waist and the head

constexpr float unlimited = std::numeric_limits<float>::infinity();

float quantile(std::vector<float> values, float fraction) {
    const auto nth = values.begin() + static_cast<int>(fraction * static_cast<float>(values.size() - 1));
    std::ranges::nth_element(values, nth);
    return *nth;
}

// Martin Roberts's R2 sequence, which covers the unit square evenly and lines up with no wall.
glm::vec2 evenPoint(int index) {
    return glm::fract(0.5 + static_cast<double>(index) * glm::dvec2(0.7548776662466927, 0.5698402909980532));
}

glm::vec3 heading(int index, int count) {
    constexpr float offAxes = 7;  // degrees
    return compassDirection(offAxes + 360.0F * static_cast<float>(index) / static_cast<float>(count));
}

}  // namespace

StandingRoom::StandingRoom(const Scout& scout, float share)
    : scout_(scout), columns_(static_cast<int>(std::ceil(share * surveyedColumns))) {
    if (scout.box.empty()) {
        return;
    }
    survey();
    if (places_.empty()) {
        trustsWinding_ = false;  // some files wind their faces either way
        survey();
    }
}

void StandingRoom::survey() {
    // A ground that runs on around the subject is somewhere to stand too.
    const glm::vec3 margin(0.5F * scout_.box.extent().y);
    const glm::vec3 low = glm::max(scout_.box.min - margin, scout_.scene.bounds.min);
    const glm::vec3 high = glm::min(scout_.box.max + margin, scout_.scene.bounds.max);
    std::vector<Floor> floors;
    int floored = 0;
    for (int column = 0; column < columns_; ++column) {
        const glm::vec2 place =
            glm::mix(glm::vec2(low.x, low.z), glm::vec2(high.x, high.z), evenPoint(column));
        const std::vector<Floor> found = floorsOver(place);
        floors.insert(floors.end(), found.begin(), found.end());
        floored += found.empty() ? 0 : 1;
    }
    eyeHeight_ = estimateEyeHeight(floors);

    constexpr float mostBacks = 0.15F;  // with more, the place is inside something or behind the scenery
    std::vector<glm::vec3> eyes;
    std::vector<float> enclosures;
    float uprights = 0;
    for (const Floor& floor : floors) {
        if (floor.headroom.value_or(unlimited) < neededHeadroom * eyeHeight_ ||
            !hasLevelFooting(floor.position) || !hasRoomForABody(floor.position)) {
            continue;
        }
        const glm::vec3 eye = floor.position + eyeHeight_ * zenith;
        if (const Surroundings around = surroundingsOf(eye); around.backs <= mostBacks && around.fronts > 0) {
            eyes.push_back(eye);
            enclosures.push_back(around.fronts);
            uprights += around.uprights / (around.fronts + around.backs);
        }
    }
    uprightShare_ = uprights / static_cast<float>(std::max<std::size_t>(eyes.size(), 1));
    // Roofs and outskirts have floors too, but much less stands around them than around the scene's best
    // places.
    const float leastEnclosure = eyes.empty() ? 0 : 0.75F * quantile(enclosures, 0.9F);
    for (std::size_t i = 0; i < eyes.size(); ++i) {
        if (enclosures[i] >= leastEnclosure) {
            places_.push_back(eyes[i]);
        }
        constexpr float mostSides = 0.6F;
        if (enclosures[i] >= std::max(leastEnclosure, mostSides)) {
            enclosedPlaces_.push_back(eyes[i]);
        }
    }
    enclosedShare_ = static_cast<float>(enclosedPlaces_.size()) / static_cast<float>(std::max(floored, 1));
}

std::vector<StandingRoom::Floor> StandingRoom::floorsOver(glm::vec2 place) const {
    std::vector<Floor> floors;
    std::optional<SurfacePoint> above;
    glm::vec3 origin(place.x, scout_.scene.bounds.max.y + scout_.gap, place.y);
    for (int i = 0; i < mostSurfacesInAColumn; ++i) {
        const SurfacePoint surface = cast(origin, -zenith, unlimited);
        if (surface.isSky()) {
            break;
        }
        if (isFront(surface) && surface.normal.y > leastFloorCosine && !surface.cutOut) {
            floors.push_back({.position = surface.position});
            if (above) {
                floors.back().headroom = above->position.y - surface.position.y;
                floors.back().underCeiling = !above->hit.front || !trustsWinding_;
            }
        }
        above = surface;
        origin.y = surface.position.y - 2 * surface.clearance;
    }
    return floors;
}

// People build their lower ceilings, such as those of rooms, arcades and awnings, at about twice the height
// of their eyes. The much lower spaces under furniture and within slabs are left out.
float StandingRoom::estimateEyeHeight(const std::vector<Floor>& floors) const {
    std::vector<float> headrooms;
    for (const Floor& floor : floors) {
        if (floor.underCeiling) {
            headrooms.push_back(floor.headroom.value_or(0));
        }
    }
    const float height = scout_.box.extent().y;
    std::erase_if(headrooms, [&](float headroom) { return headroom < 0.01F * height; });
    const auto fewestCeilings = static_cast<std::size_t>(std::max(columns_ / 200, 1));
    if (headrooms.size() < fewestCeilings) {
        return 0.4F * height;  // with no ceilings to go by, the tallest thing is taken for a tree or a house
    }
    return 0.5F * quantile(headrooms, 0.4F);
}

bool StandingRoom::hasLevelFooting(glm::vec3 feet) const {
    constexpr int probes = 6;
    const float step = tallestStep * eyeHeight_;
    for (int i = 0; i < probes; ++i) {
        const glm::vec3 beside = feet + footingRadius * eyeHeight_ * heading(i, probes);
        if (cast(beside + step * zenith, -zenith, 2 * step).isSky()) {
            return false;
        }
    }
    return true;
}

bool StandingRoom::hasRoomForABody(glm::vec3 feet) const {
    constexpr int probes = 8;
    for (const float height : bodyHeights) {
        for (int i = 0; i < probes; ++i) {
            if (!cast(feet + height * eyeHeight_ * zenith, heading(i, probes), bodyRadius * eyeHeight_)
                     .isSky()) {
                return false;
            }
        }
    }
    return true;
}

bool StandingRoom::canWalk(glm::vec3 from, glm::vec3 to) const {
    const float distance = glm::distance(from, to);
    if (distance == 0) {
        return true;
    }
    const glm::vec3 direction = (to - from) / distance;
    const glm::vec3 shoulder = 0.5F * bodyRadius * eyeHeight_ * levelRightOf(direction);
    for (const float height : bodyHeights) {
        for (const float side : {-1.0F, 0.0F, 1.0F}) {
            if (!cast(from + (height - 1) * eyeHeight_ * zenith + side * shoulder, direction, distance)
                     .isSky()) {
                return false;
            }
        }
    }
    const float step = tallestStep * eyeHeight_;
    const int strides = static_cast<int>(distance / step) + 1;
    for (int stride = 1; stride < strides; ++stride) {
        const glm::vec3 feet = glm::mix(from, to, static_cast<float>(stride) / static_cast<float>(strides)) -
                               eyeHeight_ * zenith;
        if (cast(feet + step * zenith, -zenith, 2 * step).isSky()) {
            return false;
        }
    }
    return true;
}

StandingRoom::Surroundings StandingRoom::surroundingsOf(glm::vec3 eye) const {
    constexpr int probes = 24;
    Surroundings around;
    for (int i = 0; i < probes; ++i) {
        if (const SurfacePoint surface = cast(eye, heading(i, probes), unlimited); !surface.isSky()) {
            // A leaf has no inside.
            (isFront(surface) || surface.cutOut ? around.fronts : around.backs) += 1.0F / probes;
            around.uprights += std::abs(surface.normal.y) < 0.05F ? 1.0F / probes : 0;
        }
    }
    return around;
}

SurfacePoint StandingRoom::cast(glm::vec3 origin, glm::vec3 direction, float reach) const {
    return scout_.rays.firstHit(
        {.origin = origin, .direction = direction, .maxDistance = reach, .kind = RayKind::Solid});
}

std::string nowhereToStand(const Scene& scene) {
    return scene.name +
           " has nowhere to stand, since no level floor with headroom lies among its walls or objects";
}

}  // namespace penumbra
