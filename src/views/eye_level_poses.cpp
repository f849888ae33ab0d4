#include "views/eye_level_poses.h"

#include <algorithm>
#include <cmath>

#include "base/random.h"
#include "views/poses.h"

namespace penumbra {
namespace {

// Gaps within floors and roofs can be taken for rooms, and make the person far too small for the real ones.
// This is how far such an eye should rise. The headroom is 0 under the open sky.
float missingHeight(std::vector<float> headrooms, float eyeHeight) {
    constexpr float loftiest = 10;  // eye heights
    const auto lofty = headrooms.begin() + 3 * std::ssize(headrooms) / 4;
    std::ranges::nth_element(headrooms, lofty);
    return *lofty > loftiest * eyeHeight ? 0.4F * *lofty : 0;
}

}  // namespace

std::vector<EyeLevelPose> eyeLevelPoses(const Scout& scout, const StandingRoom& room, std::size_t count) {
    std::vector<glm::vec3> eyes;
    std::vector<float> headrooms;
    for (std::size_t i = 0; i < count; ++i) {
        const glm::vec3 eye =
            eyes.emplace_back(room.enclosedPlaces()[i * room.enclosedPlaces().size() / count]);
        const auto ceiling = scout.cast(eye, zenith);
        headrooms.push_back(ceiling ? ceiling->hit.distance : 0);
    }
    const float rise = missingHeight(headrooms, room.eyeHeight());
    const float eyeHeight = room.eyeHeight() + rise;

    SeededRandom random(1);
    std::vector<EyeLevelPose> poses;
    for (std::size_t i = 0; i < count; ++i) {
        constexpr float gaze = 8;       // eye heights
        constexpr float downward = -7;  // degrees; shadows are on the floor
        if (headrooms[i] > 0 && headrooms[i] < 1.2F * rise) {
            continue;
        }
        const glm::vec3 eye = eyes[i] + rise * zenith;
        const glm::vec3 target = eye + gaze * eyeHeight * compassDirection(random.between(0, 360), downward);
        const auto onSameFloor = static_cast<float>(std::ranges::count_if(
            eyes, [&](glm::vec3 other) { return std::abs(other.y - eyes[i].y) < 0.5F * eyeHeight; }));
        const float daylight = headrooms[i] > 0 ? 0.8F : 1;
        poses.push_back(
            {{.eye = eye, .target = target, .indoors = true}, daylight * std::pow(onSameFloor, 0.25F)});
    }
    const float bestOdds = std::ranges::max(poses, {}, &EyeLevelPose::odds).odds;
    for (EyeLevelPose& each : poses) {
        each.odds /= bestOdds;
    }
    return poses;
}

float oddsOfBeingAPlace(const Scout& scout, const StandingRoom& room) {
    if (room.enclosedPlaces().empty()) {
        return 0;
    }
    constexpr float ampleRoom = 0.1F;
    const float lowestFloor = std::ranges::min(room.enclosedPlaces(), {}, &glm::vec3::y).y - room.eyeHeight();
    const bool isOneStorey = scout.box.extent().y < 4 * room.eyeHeight();
    return std::min(room.enclosedShare() / ampleRoom, 1.0F) *
           glm::smoothstep(0.3F, 0.7F, room.uprightShare()) *
           (isOneStorey && isOpenUnderneath(scout, lowestFloor) ? 0.1F : 1);
}

}  // namespace penumbra
