#include "views/floor_survey.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace penumbra {
namespace {

constexpr int spotsPerSide = 13;
constexpr int headings = 24;
constexpr float degreesPerHeading = 360.0F / headings;

// The eye above the lowest level floor that has headroom.
std::optional<Spot> standAt(const Scout& scout, glm::vec3 below) {
    const float height = scout.box.extent().y;
    auto floor = scout.cast(below, zenith);
    for (int layer = 0; floor && layer < 8; ++layer) {
        below.y += floor->hit.distance + scout.gap;
        if (below.y > scout.box.center().y) {
            break;
        }
        const auto ceiling = scout.cast(below, zenith);
        if (floor->normal.y < -0.95F && (!ceiling || ceiling->hit.distance > 0.15F * height)) {
            // Units are unknown: take a space that fills the height for a room, and others for part of a
            // hall.
            const bool oneRoom = ceiling && ceiling->hit.distance > 0.8F * height;
            return Spot{.eye = below + zenith * height * (oneRoom ? 0.45F : 0.12F),
                        .floorHeight = below.y,
                        .headroom = ceiling ? ceiling->hit.distance : height};
        }
        floor = ceiling;
    }
    return std::nullopt;
}

}  // namespace

FloorSurvey::FloorSurvey(const Scout& scout) {
    for (int row = 0; row < spotsPerSide; ++row) {
        for (int column = 0; column < spotsPerSide; ++column) {
            const glm::vec3 fraction = glm::vec3(column + 0.5, 0, row + 0.5) / float{spotsPerSide};
            if (const auto spot =
                    standAt(scout, scout.box.min + fraction * scout.box.extent() - scout.gap * zenith)) {
                lookAround(scout, *spot);
            }
        }
    }
}

void FloorSurvey::lookAround(const Scout& scout, Spot spot) {
    const glm::vec3 eye = spot.eye;
    std::array<float, headings> reach{};  // 0 where the ray escapes
    float clearance = scout.box.diagonal();
    for (int i = 0; i < headings; ++i) {
        const glm::vec3 direction = compassDirection(degreesPerHeading * static_cast<float>(i));
        rays_ += 1;
        if (const auto surface = scout.cast(eye, direction)) {
            frontHits_ += surface->hit.front ? 1 : 0;
            uprightHits_ += std::abs(surface->normal.y) < 0.05F ? 1 : 0;
            reach[i] = surface->hit.distance;
            clearance = std::min(clearance, surface->hit.distance);
        } else {
            escapes_ += 1;
            escapeSum_ += direction;
        }
    }
    places_ += 1;
    const auto openings = std::ranges::count(reach, 0.0F);
    spot.enclosed = openings <= 1;
    if (!spot.enclosed && (openings > headings / 3 || !scout.cast(eye, zenith))) {
        return;
    }
    // Judging a heading with its neighbours passes over a long peep between two columns.
    const auto depth = [&](int i) {
        return reach[i] * std::min(reach[(i + 1) % headings], reach[(i + headings - 1) % headings]);
    };
    int best = 0;
    for (int i = 1; i < headings; ++i) {
        best = depth(i) > 1.001F * depth(best) ? i : best;
    }
    spot.ahead = reach[best] * compassDirection(degreesPerHeading * static_cast<float>(best));
    float daylight = 0.3F;
    for (const float along : {0.0F, 0.2F, 0.4F, 0.6F}) {
        daylight += scout.cast(eye + along * spot.ahead, zenith) ? 0 : 1;
    }
    spot.appeal = daylight * reach[best] * std::sqrt(std::sqrt(depth(best)) * clearance);
    spots_.push_back(spot);
}

bool FloorSurvey::coversFootprint() const {
    return 5 * places_ > spotsPerSide * spotsPerSide;
}

bool FloorSurvey::isEnclosed() const {
    return 5 * std::ranges::count(spots_, true, &Spot::enclosed) > 2 * std::ptrdiff_t{places_};
}

std::optional<glm::vec3> FloorSurvey::openSide() const {
    if (!hasInside() || isEnclosed() || glm::length(escapeSum_) <= 0.6F * escapes_) {
        return std::nullopt;
    }
    return compassDirection(45 * std::round(azimuthOf(escapeSum_) / 45));
}

std::vector<Viewpoint> posesAt(const Scout& scout, const Spot& spot) {
    const float height = scout.box.extent().y;
    const auto ceiling = scout.cast(spot.eye, zenith);
    const float climb = ceiling ? 0.6F * ceiling->hit.distance : 0.3F * height;
    std::vector<Viewpoint> poses{
        {"Inside", spot.eye, spot.eye + 0.5F * spot.ahead},
        {"Looking back", spot.eye + 0.7F * spot.ahead, spot.eye},
        {"Floor", spot.eye + climb * zenith, spot.eye + 0.3F * spot.ahead - 0.1F * height * zenith}};
    for (Viewpoint& pose : poses) {
        pose.indoors = true;
    }
    return poses;
}

}  // namespace penumbra
