#include "views/random_view.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/random.h"
#include "views/view_fractions.h"

namespace penumbra {
namespace {

constexpr int maxCandidates = 4000;

// The least fraction of the picture that is in penumbra, and that is lit.
constexpr float wantedFraction = 0.1F;
// The most that is sky, the backs of surfaces or right before the lens.
constexpr float maxUselessFraction = 0.3F;

// 1 or more for a view that will do.
float suitability(const ViewFractions& fractions) {
    return fractions.useless > maxUselessFraction
               ? 0
               : std::min(fractions.lit, fractions.penumbra) / wantedFraction;
}

}  // namespace

NamedView randomView(const Scout& scout, unsigned seed) {
    const Bounds& box = scout.box;
    SeededRandom random(seed);
    const auto direction = [&](float lowest, float highest) {
        const float azimuth = random.between(0, 360);
        return glm::dvec3(compassDirection(azimuth, random.between(lowest, highest)));
    };
    NamedView best;
    float bestSuitability = -1;
    for (int candidate = 0; candidate < maxCandidates && bestSuitability < 1; ++candidate) {
        const glm::vec3 place{random.between(0.1F, 0.9F), random.between(0.1F, 0.6F),
                              random.between(0.1F, 0.9F)};
        NamedView view{.name = fmt::format("random-{}", seed),
                       .eye = scout.scene.origin + glm::dvec3(box.min + place * box.extent())};
        view.target = view.eye + 0.1 * box.diagonal() * direction(-45, 5);
        view.sunDir = direction(25, 80);
        const float suited = suitability(measureView(scout, view, 0.03F * box.diagonal()));
        if (suited > bestSuitability) {
            bestSuitability = suited;
            best = view;
        }
    }
    return best;
}

}  // namespace penumbra
