#include "views/find_views.h"

#include <algorithm>
#include <cmath>

#include "placement/resolve_view.h"
#include "views/poses.h"

namespace penumbra {
namespace {

struct Sun {
    glm::vec3 direction{0};
    float litFraction = 0;
};

struct SeenPoint {
    glm::vec3 position;
    glm::vec3 normal;
};

std::vector<SeenPoint> seenFrom(const Scout& scout, const Viewpoint& pose) {
    const Camera camera = resolveCamera({{11, 9}, pose.eye, pose.target, pose.fov}, scout.box, {});
    std::vector<SeenPoint> points;
    for (int row = 0; row < camera.size.y; ++row) {
        for (int column = 0; column < camera.size.x; ++column) {
            const glm::vec3 direction = glm::normalize(camera.rayThrough(glm::vec2(column, row) + 0.5F));
            if (const auto surface = scout.cast(pose.eye, direction)) {
                points.push_back(
                    {pose.eye + (surface->hit.distance - scout.gap) * direction + scout.gap * surface->normal,
                     surface->normal});
            }
        }
    }
    return points;
}

bool seesSun(const Scout& scout, glm::vec3 position, glm::vec3 sun) {
    const auto blocker = scout.cast(position, sun);
    return !blocker || (scout.scene.materials[blocker->hit.material].isGlass() &&
                        !scout.cast(position, sun, RayKind::Light));
}

// Floors count most, because shadows read best on them.
float litFraction(const Scout& scout, const std::vector<SeenPoint>& points, glm::vec3 sun) {
    float lit = 0;
    float all = 1e-3F;
    for (const SeenPoint& point : points) {
        const float weight = point.normal.y > 0.9F ? 4 : 1;
        all += weight;
        lit += glm::dot(point.normal, sun) > 0.2F && seesSun(scout, point.position, sun) ? weight : 0;
    }
    return lit / all;
}

// Lights as much as half of the view; given that, stands where shadows show best: halfway up, to one side.
Sun sunFor(const Scout& scout, const Viewpoint& pose) {
    const std::vector<SeenPoint> points = seenFrom(scout, pose);
    const float behind = azimuthOf(pose.eye - pose.target);
    Sun best;
    float bestScore = 0;
    for (const float elevation : {42.0F, 55.0F, 65.0F, 74.0F, 81.0F, 25.0F}) {
        for (const float turn : {-55.0F, 55.0F, -30.0F, 30.0F, -105.0F, 105.0F, -145.0F, 145.0F}) {
            const glm::vec3 direction = compassDirection(behind + turn, elevation);
            const float fraction = litFraction(scout, points, direction);
            const float grace = 1 - std::abs(elevation - 42) / 120 - std::abs(std::abs(turn) - 55) / 400;
            const float score = (0.001F + std::min(fraction, 0.5F)) * grace;
            if (score > bestScore) {
                bestScore = score;
                best = {direction, fraction};
            }
        }
    }
    return best;
}

const Spot& mostAppealing(const FloorSurvey& survey) {
    const Spot* best = &survey.spots().front();
    for (const Spot& spot : survey.spots()) {
        // The margin settles ties the same way at any scale.
        const bool better =
            spot.enclosed == best->enclosed ? spot.appeal > 1.001F * best->appeal : spot.enclosed;
        best = better ? &spot : best;
    }
    return *best;
}

}  // namespace

std::vector<NamedView> findViews(const Scene& scene, const std::stop_token& stop) {
    if (scene.bounds.empty() || !(scene.bounds.diagonal() > 0)) {
        return {{.name = "Front", .eye = scene.origin + glm::dvec3(0, 0, 1), .target = scene.origin}};
    }
    const Scout scout(scene, {}, stop);
    const FloorSurvey survey(scout);
    const bool isBuilding = survey.hasInside() && survey.isEnclosed();
    const bool isPlace = isAPlace(scout, survey);
    std::vector<NamedView> views;
    std::vector<NamedView> last;
    // One that no sun reaches goes last.
    const auto add = [&](const Viewpoint& pose, bool early, bool mayBeDark) {
        const Sun sun = sunFor(scout, pose);
        (early && !(mayBeDark && sun.litFraction == 0) ? views : last)
            .push_back(scout.viewFrom(pose, sun.direction));
    };
    if (const std::optional<glm::vec3> side = survey.openSide()) {
        add(framed("Open side", scout.box, *side), true, true);
    }
    if (isBuilding || isPlace) {
        for (const Viewpoint& pose : posesAt(scout, mostAppealing(survey))) {
            add(pose, isBuilding && isPlace, true);
        }
    }
    add(framed("Front", scout.box, compassDirection(25, 22)), true, false);
    add(framed("Back", scout.box, compassDirection(215, 22)), true, false);
    add(framed("Above", scout.box, compassDirection(-20, 62)), true, false);
    for (const Viewpoint& pose : cameraPoses(scout)) {
        add(pose, false, false);
    }
    views.insert(views.end(), last.begin(), last.end());
    return views;
}

}  // namespace penumbra
