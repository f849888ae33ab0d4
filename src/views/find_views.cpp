#include "views/find_views.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>

#include <glm/trigonometric.hpp>

#include "rays/ray_scene.h"

namespace penumbra {
namespace {

constexpr glm::vec3 zenith{0, 1, 0};
constexpr int spotsPerSide = 13;
constexpr int headings = 24;
constexpr float degreesPerHeading = 360.0F / headings;
constexpr float tanHalfViewHeight = std::numbers::inv_sqrt3_v<float>;  // of NamedView's 60 degrees

struct Viewpoint {
    const char* name = "";
    glm::vec3 eye{0};
    glm::vec3 target{0};
};

// A place to stand, and the longest level view from it.
struct Spot {
    glm::vec3 eye{0};
    glm::vec3 ahead{0};  // reaches to the far wall
    float appeal = 0;
};

// What level rays from all the places to stand have met.
struct Survey {
    int places = 0;
    std::vector<Spot> enclosed;
    float rays = 0;
    float escapes = 0;
    float frontHits = 0;
    glm::vec3 escapeSum{0};

    // A solid object has walls and a floor too, but from within one sees their backs.
    bool hasInside() const { return 5 * places > spotsPerSide * spotsPerSide && frontHits > 0.45F * rays; }
    bool isBuilding() const { return 5 * static_cast<int>(enclosed.size()) > 2 * places; }
    bool hasOneOpenSide() const { return glm::length(escapeSum) > 0.6F * escapes; }
};

class ViewFinder {
public:
    explicit ViewFinder(const Scene& scene)
        : origin_(scene.origin),
          rays_(scene, RayScene::Build::ForFewRays),
          box_(subjectBounds(scene)),
          gap_(1e-3F * box_.diagonal()) {}

    std::vector<NamedView> views() const;

private:
    struct Sun {
        glm::vec3 direction{0};
        float litShare = 0;
    };
    struct SeenPoint {
        glm::vec3 position;
        glm::vec3 normal;
    };

    std::optional<SurfacePoint> cast(glm::vec3 origin, glm::vec3 direction) const {
        const SurfacePoint surface =
            rays_.firstHit({.origin = origin, .direction = direction, .kind = RayKind::Solid});
        return surface.isSky() ? std::nullopt : std::optional(surface);
    }
    std::optional<glm::vec3> standAt(glm::vec3 below) const;
    void lookAround(glm::vec3 eye, Survey& survey) const;
    Survey surveyFloor() const;
    std::vector<Viewpoint> insidePoses(const std::vector<Spot>& spots) const;
    Viewpoint framed(const char* name, glm::vec3 towardEye) const;
    std::vector<SeenPoint> seenFrom(const Viewpoint& pose) const;
    float litShare(const std::vector<SeenPoint>& points, glm::vec3 sun) const;
    Sun sunFor(const Viewpoint& pose) const;

    glm::dvec3 origin_;
    RayScene rays_;
    Bounds box_;
    float gap_;  // keeps a ray clear of the surface that it leaves
};

// The eye above the lowest level floor that has headroom.
std::optional<glm::vec3> ViewFinder::standAt(glm::vec3 below) const {
    const float height = box_.extent().y;
    auto floor = cast(below, zenith);
    for (int layer = 0; floor && layer < 8; ++layer) {
        below.y += floor->hit.distance + gap_;
        if (below.y > box_.center().y) {
            break;
        }
        const auto ceiling = cast(below, zenith);
        if (floor->normal.y < -0.95F && (!ceiling || ceiling->hit.distance > 0.15F * height)) {
            // Units are unknown: take a space that fills the height for a room, and others for part of a
            // hall.
            const bool oneRoom = ceiling && ceiling->hit.distance > 0.8F * height;
            return below + zenith * height * (oneRoom ? 0.45F : 0.12F);
        }
        floor = ceiling;
    }
    return std::nullopt;
}

void ViewFinder::lookAround(glm::vec3 eye, Survey& survey) const {
    std::array<float, headings> reach{};  // 0 where the ray escapes
    float clearance = box_.diagonal();
    for (int i = 0; i < headings; ++i) {
        const glm::vec3 direction = compassDirection(degreesPerHeading * static_cast<float>(i));
        survey.rays += 1;
        if (const auto surface = cast(eye, direction)) {
            survey.frontHits += surface->hit.front ? 1 : 0;
            reach[i] = surface->hit.distance;
            clearance = std::min(clearance, surface->hit.distance);
        } else {
            survey.escapes += 1;
            survey.escapeSum += direction;
        }
    }
    survey.places += 1;
    if (std::ranges::count(reach, 0.0F) > 1) {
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
    const glm::vec3 ahead = reach[best] * compassDirection(degreesPerHeading * static_cast<float>(best));
    float daylight = 0.3F;
    for (const float along : {0.0F, 0.2F, 0.4F, 0.6F}) {
        daylight += cast(eye + along * ahead, zenith) ? 0 : 1;
    }
    survey.enclosed.push_back(
        {eye, ahead, daylight * reach[best] * std::sqrt(std::sqrt(depth(best)) * clearance)});
}

Survey ViewFinder::surveyFloor() const {
    Survey survey;
    for (int row = 0; row < spotsPerSide; ++row) {
        for (int column = 0; column < spotsPerSide; ++column) {
            const glm::vec3 share = glm::vec3(column + 0.5, 0, row + 0.5) / float{spotsPerSide};
            if (const auto eye = standAt(box_.min + share * box_.extent() - gap_ * zenith)) {
                lookAround(*eye, survey);
            }
        }
    }
    return survey;
}

std::vector<Viewpoint> ViewFinder::insidePoses(const std::vector<Spot>& spots) const {
    // The margin settles ties the same way at any scale.
    Spot best = spots.front();
    for (const Spot& spot : spots) {
        best = spot.appeal > 1.001F * best.appeal ? spot : best;
    }
    const glm::vec3 middle = best.eye + 0.5F * best.ahead;
    const auto ceiling = cast(best.eye, zenith);
    const float climb = ceiling ? 0.6F * ceiling->hit.distance : 0.3F * box_.extent().y;
    return {
        {"Inside", best.eye, middle},
        {"Looking back", best.eye + 0.7F * best.ahead, best.eye},
        {"Floor", best.eye + climb * zenith, best.eye + 0.3F * best.ahead - 0.1F * box_.extent().y * zenith}};
}

// As near as shows the whole box in a 4:3 picture, with a margin.
Viewpoint ViewFinder::framed(const char* name, glm::vec3 towardEye) const {
    const glm::vec3 right = glm::normalize(glm::cross(zenith, towardEye));
    const glm::vec3 up = glm::cross(towardEye, right);
    float distance = 0;
    for (int i = 0; i < 8; ++i) {
        const glm::vec3 corner = box_.corner(i) - box_.center();
        const float offAxis =
            std::max(0.75F * std::abs(glm::dot(corner, right)), std::abs(glm::dot(corner, up)));
        distance = std::max(distance, glm::dot(corner, towardEye) + 1.1F * offAxis / tanHalfViewHeight);
    }
    return {name, box_.center() + distance * towardEye, box_.center()};
}

std::vector<ViewFinder::SeenPoint> ViewFinder::seenFrom(const Viewpoint& pose) const {
    const glm::vec3 forward = glm::normalize(pose.target - pose.eye);
    const glm::vec3 right = glm::normalize(glm::cross(forward, zenith));
    const glm::vec3 up = glm::cross(right, forward);
    std::vector<SeenPoint> points;
    for (int row = -4; row <= 4; ++row) {
        for (int column = -5; column <= 5; ++column) {
            const glm::vec3 aside = static_cast<float>(column) * right + static_cast<float>(row) * up;
            const glm::vec3 direction = glm::normalize(forward + aside * (tanHalfViewHeight / 4.5F));
            if (const auto surface = cast(pose.eye, direction)) {
                points.push_back(
                    {pose.eye + (surface->hit.distance - gap_) * direction + gap_ * surface->normal,
                     surface->normal});
            }
        }
    }
    return points;
}

// Floors count most, because shadows read best on them.
float ViewFinder::litShare(const std::vector<SeenPoint>& points, glm::vec3 sun) const {
    float lit = 0;
    float all = 1e-3F;
    for (const SeenPoint& point : points) {
        const float weight = point.normal.y > 0.9F ? 4 : 1;
        all += weight;
        lit += glm::dot(point.normal, sun) > 0.2F && !cast(point.position, sun) ? weight : 0;
    }
    return lit / all;
}

// Lights as much as half of the view; given that, stands where shadows show best: halfway up, to one side.
ViewFinder::Sun ViewFinder::sunFor(const Viewpoint& pose) const {
    const std::vector<SeenPoint> points = seenFrom(pose);
    const float behind = glm::degrees(std::atan2(pose.eye.x - pose.target.x, pose.eye.z - pose.target.z));
    Sun best;
    float bestScore = 0;
    for (const float elevation : {42.0F, 55.0F, 65.0F, 74.0F, 81.0F, 25.0F}) {
        for (const float turn : {-55.0F, 55.0F, -30.0F, 30.0F, -105.0F, 105.0F, -145.0F, 145.0F}) {
            const glm::vec3 direction = compassDirection(behind + turn, elevation);
            const float share = litShare(points, direction);
            const float grace = 1 - std::abs(elevation - 42) / 120 - std::abs(std::abs(turn) - 55) / 400;
            const float score = (0.001F + std::min(share, 0.5F)) * grace;
            if (score > bestScore) {
                bestScore = score;
                best = {direction, share};
            }
        }
    }
    return best;
}

std::vector<NamedView> ViewFinder::views() const {
    std::vector<Viewpoint> poses;
    const Survey survey = surveyFloor();
    if (survey.hasInside() && survey.isBuilding()) {
        poses = insidePoses(survey.enclosed);
    } else if (survey.hasInside() && survey.hasOneOpenSide()) {
        const float azimuth = glm::degrees(std::atan2(survey.escapeSum.x, survey.escapeSum.z));
        poses = {framed("Open side", compassDirection(45 * std::round(azimuth / 45)))};
    }
    poses.push_back(framed("Front", compassDirection(25, 22)));
    poses.push_back(framed("Back", compassDirection(215, 22)));
    poses.push_back(framed("Above", compassDirection(-20, 62)));

    // A view that no sun reaches, as in a closed room, goes last.
    std::vector<NamedView> lit;
    std::vector<NamedView> dark;
    for (const Viewpoint& pose : poses) {
        const Sun sun = sunFor(pose);
        const bool indoors = &pose < &poses[poses.size() - 3];
        (indoors && sun.litShare == 0 ? dark : lit)
            .push_back({.name = pose.name,
                        .eye = origin_ + glm::dvec3(pose.eye),
                        .target = origin_ + glm::dvec3(pose.target),
                        .sunDir = sun.direction});
    }
    lit.insert(lit.end(), dark.begin(), dark.end());
    return lit;
}

// Just above the bottom of the scene, or above a slab that lies under all of it.
float groundLevelOf(const Scene& scene) {
    const glm::vec3 extent = scene.bounds.extent();
    float level = scene.bounds.min.y;
    scene.forEachBox([&](const Bounds& triangle) {
        if (triangle.extent().x > 0.9F * extent.x && triangle.extent().z > 0.9F * extent.z &&
            triangle.max.y < scene.bounds.center().y) {
            level = std::max(level, triangle.max.y);
        }
    });
    return level + 0.02F * extent.y;
}

}  // namespace

glm::vec3 compassDirection(float azimuth, float elevation) {
    const float turn = glm::radians(azimuth);
    const float rise = glm::radians(elevation);
    return {std::sin(turn) * std::cos(rise), std::sin(rise), std::cos(turn) * std::cos(rise)};
}

Bounds subjectBounds(const Scene& scene) {
    const float groundLevel = groundLevelOf(scene);
    Bounds subject;
    scene.forEachBox([&](const Bounds& triangle) {
        if (triangle.max.y > groundLevel) {
            subject.add(triangle);
        }
    });
    if (subject.empty() || !(subject.diagonal() > 0)) {
        return scene.bounds;
    }
    subject.min.y = scene.bounds.min.y;
    return subject;
}

std::vector<NamedView> findViews(const Scene& scene) {
    if (scene.bounds.empty() || !(scene.bounds.diagonal() > 0)) {
        return {{.name = "Front", .eye = scene.origin + glm::dvec3(0, 0, 1), .target = scene.origin}};
    }
    return ViewFinder(scene).views();
}

}  // namespace penumbra
