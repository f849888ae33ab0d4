#include "views/eye_view.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "base/error.h"
#include "base/random.h"
#include "views/light_choice.h"
#include "views/view_fractions.h"

namespace penumbra {
namespace {

constexpr int mostEyeCandidates = 1500;

// A view will do when this much of it is lit, and this much is in penumbra. A player's views have far less of
// either than the best that a scene offers, so these are modest.
constexpr float enoughLit = 0.08F;
constexpr float enoughPenumbra = 0.04F;
// And when no more than this is sky, or a wall within arm's reach.
constexpr float mostUseless = 0.4F;
// A player is kept from looking over the edge of a level, so that counts many times.
constexpr float abyssWeight = 12;

// 1 for a view that will do. An open view without sun beats a blocked one.
float merit(const ViewFractions& fractions) {
    const float sunlight = std::min({fractions.lit / enoughLit, fractions.penumbra / enoughPenumbra, 1.0F});
    const float openness =
        std::min((1 + mostUseless) / (1 + fractions.useless + abyssWeight * fractions.abyss), 1.0F);
    return std::pow(openness, 10.0F) * (0.01F + 0.99F * sunlight);
}

}  // namespace

NamedView eyeView(const Scout& scout, const StandingRoom& room, unsigned seed) {
    const std::string name = fmt::format("eye-{}", seed);
    const std::vector<glm::vec3>& places = room.places();
    if (places.empty()) {
        throw Error(fmt::format("--view {}: {}. Try --ground on, --up z, or --view random-{}", name,
                                nowhereToStand(scout.scene), seed));
    }
    SeededRandom random(seed);
    const auto direction = [&](float lowest, float highest) {
        const float azimuth = random.between(0, 360);
        return compassDirection(azimuth, random.between(lowest, highest));
    };
    Viewpoint bestPose;
    NamedView best;
    ViewFractions bestFractions{.useless = 1};
    for (int candidate = 0; candidate < mostEyeCandidates && merit(bestFractions) < 1; ++candidate) {
        const auto place = static_cast<std::size_t>(random.next() * static_cast<float>(places.size() - 1));
        const glm::vec3 gaze = 5 * room.eyeHeight() * direction(-15, 0);
        const Viewpoint pose{
            .name = name, .eye = places[place], .target = places[place] + gaze, .indoors = true};
        const NamedView view = scout.viewFrom(pose, direction(15, 75));
        const ViewFractions fractions = measureView(scout, view, room.eyeHeight());
        if (candidate == 0 || merit(fractions) > merit(bestFractions)) {
            bestPose = pose;
            best = view;
            bestFractions = fractions;
        }
    }
    return bestFractions.lit > 0 ? best : chooseLight(scout, Preview(scout, bestPose)).view;
}

}  // namespace penumbra
