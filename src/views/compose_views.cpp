#include "views/compose_views.h"

#include <algorithm>
#include <cmath>

#include "views/light_choice.h"
#include "views/poses.h"

namespace penumbra {
namespace {

// From close by, a wider lens distorts a lone object.
constexpr double portraitFov = 45;

float interestOf(const Preview& preview) {
    return std::pow(preview.coverage * (0.03F + preview.detail), 0.7F) * (1 - 0.6F * preview.backs) *
           (1 - 0.9F * preview.tooNear);
}

// The box of everything but the triangles that span the scene, and their edges.
Bounds smallPartsOf(const Scout& scout) {
    constexpr std::size_t mostSheets = 200;
    const float longest = scout.box.extent()[scout.box.longestAxis()];
    const float thickness = 0.03F * longest;
    std::vector<Bounds> sheets;
    scout.scene.forEachBox([&](const Bounds& part) {
        if (part.extent()[part.longestAxis()] > 0.6F * longest && sheets.size() < mostSheets) {
            sheets.push_back({part.min - thickness, part.max + thickness});
        }
    });
    Bounds small;
    scout.scene.forEachBox([&](const Bounds& part) {
        const auto holds = [&](const Bounds& sheet) { return sheet.contains(part); };
        if (!small.contains(part) && (part.diagonal() < thickness || std::ranges::none_of(sheets, holds))) {
            small.add(part);
        }
    });
    return small;
}

// What stands before a backdrop or on a wide floor, if there is such a thing; otherwise the whole subject.
Bounds focusOf(const Scout& scout) {
    const Bounds small = smallPartsOf(scout);
    Bounds standing;
    scout.scene.forEachBox([&](const Bounds& part) {
        standing.add(part.max.y >= scout.box.min.y + 0.1F * scout.box.extent().y ? part : Bounds());
    });
    const Bounds& whole =
        !standing.empty() && standing.diagonal() < 0.85F * scout.box.diagonal() ? standing : scout.box;
    if (small.empty() || small.diagonal() > 0.6F * whole.diagonal() || small.diagonal() <= 10 * scout.gap) {
        return whole;
    }
    // The handles of a wardrobe are small too, but they do not stand on the floor.
    return small.min.y - scout.box.min.y < 0.1F * scout.box.extent().y ? small : whole;
}

// Enough points to stand for its outline.
std::vector<glm::vec3> outlinePoints(const Scout& scout, const Bounds& focus) {
    constexpr std::size_t mostPoints = 20'000;
    std::vector<glm::vec3> points;
    const auto sample = [&](std::size_t count, std::size_t most, const auto& position) {
        for (std::size_t i = 0; i < count; i += count / most + 1) {
            const glm::vec3 point = position(i);
            if (glm::distance(point, glm::clamp(point, focus.min, focus.max)) <= scout.gap) {
                points.push_back(point);
            }
        }
    };
    const Scene& scene = scout.scene;
    sample(scene.vertices.size(), mostPoints, [&](std::size_t i) { return scene.vertices[i].position; });
    const std::vector<Instance>& instances = scene.assembly.instances;
    const Pose rest(scene.assembly.rig, {});
    for (std::size_t i = 0; i < instances.size(); i += instances.size() / 1000 + 1) {
        const Placement placement(scene.assembly, instances[i], rest);
        sample(placement.model.vertices.size(), mostPoints / instances.size() + 20,
               [&](std::size_t vertex) { return placement.position(vertex); });
    }
    // The sample can miss an extreme, so the box is held to at least its faces' centres.
    for (int face = 0; face < 6; ++face) {
        points.push_back(focus.center());
        points.back()[face / 2] = (face % 2 == 0 ? focus.min : focus.max)[face / 2];
    }
    return points;
}

// Perspective pushes the nearer parts outward, so the target moves until the outline is centred.
Viewpoint centred(const std::string& name, std::span<const glm::vec3> points, glm::vec3 target,
                  glm::vec3 towardEye) {
    const glm::vec3 right = glm::normalize(glm::cross(zenith, towardEye));
    const glm::vec3 up = glm::cross(towardEye, right);
    for (int step = 0; step < 4; ++step) {
        const glm::vec3 eye = framed(name, points, target, towardEye, portraitFov).eye;
        Bounds slopes;
        for (const glm::vec3 point : points) {
            slopes.add(glm::vec3(glm::dot(point - eye, right), glm::dot(point - eye, up), 0) /
                       std::max(glm::dot(eye - point, towardEye), 1e-20F));
        }
        target += 0.7F * glm::distance(eye, target) * (slopes.center().x * right + slopes.center().y * up);
    }
    Viewpoint pose = framed(name, points, target, towardEye, portraitFov);
    pose.eye += 0.1F * (pose.eye - target);  // room for its shadow
    return pose;
}

std::vector<Preview> outsideViews(const Scout& scout) {
    const Bounds focus = focusOf(scout);
    const std::vector<glm::vec3> points = outlinePoints(scout, focus);
    const float flatness =
        1 -
        std::min(focus.extent().y / std::max(std::min(focus.extent().x, focus.extent().z), scout.gap), 1.0F);
    const auto from = [&](const char* name, float azimuth, float elevation) {
        return Preview(scout, centred(name, points, focus.center(), compassDirection(azimuth, elevation)));
    };
    const float elevation = 23 + 14 * flatness;
    float bestAzimuth = 0;
    float best = -1;
    for (const float azimuth : {30.0F, -30.0F, 60.0F, -60.0F, 120.0F, -120.0F, 150.0F, -150.0F}) {
        // Most models face +z.
        const float merit = interestOf(from("", azimuth, elevation)) * (1 - std::abs(azimuth) / 500);
        bestAzimuth = merit > 1.05F * best ? azimuth : bestAzimuth;
        best = merit > 1.05F * best ? merit : best;
    }
    return {from("Front", bestAzimuth, elevation), from("Back", bestAzimuth + 190, elevation),
            from("Above", bestAzimuth - 45, 62)};
}

// For a first clip that takes its subject out of the `front` view, though not so far as to make a speck of
// it.
std::optional<Preview> wholeClipView(const Scout& scout, const Viewpoint& front) {
    std::vector<glm::vec3> points = scout.scene.assembly.pointsInPlay();
    if (points.empty()) {
        return std::nullopt;
    }
    const Bounds focus = focusOf(scout);
    std::ranges::copy(outlinePoints(scout, focus), std::back_inserter(points));
    Bounds swept;
    for (const glm::vec3 point : points) {
        swept.add(point);
    }
    const float growth = swept.diagonal() / focus.diagonal();
    if (!(growth > 1.4F && growth < Assembly::maxSweep)) {
        return std::nullopt;
    }
    return Preview(scout,
                   centred("Whole clip", points, swept.center(), glm::normalize(front.eye - front.target)));
}

// From a room's missing wall, most of the picture lies deep inside it.
std::optional<Preview> openSideView(const Scout& scout, const FloorSurvey& survey) {
    const std::optional<glm::vec3> side = survey.openSide();
    if (!side) {
        return std::nullopt;
    }
    Preview preview(scout, framed("Open side", scout.box, *side));
    const std::vector<glm::vec3> seen = preview.positions();
    const float halfDepth = 0.5F * glm::dot(scout.box.extent(), glm::abs(*side));
    const auto deep = std::ranges::count_if(seen, [&](glm::vec3 point) {
        return glm::dot(point - scout.box.center(), *side) < 0.9F * halfDepth;
    });
    return 3 * deep > 2 * std::ssize(seen) ? std::optional(preview) : std::nullopt;
}

std::vector<Preview> insideViews(const Scout& scout, const FloorSurvey& survey) {
    constexpr std::size_t previewed = 48;
    constexpr std::size_t lighted = 5;
    const auto posesFrom = [&](const Spot& spot) {
        std::vector<Viewpoint> poses = posesAt(scout, spot);
        poses[0].target.y -= 0.4F * (spot.eye.y - spot.floorHeight);  // shadows are on the floor
        poses[1].target.y = poses[0].target.y;
        return poses;
    };
    std::vector<Spot> spots = survey.spots();
    // Not under a table.
    std::ranges::sort(spots, {}, &Spot::headroom);
    const float usualHeadroom = std::min(spots[spots.size() / 2].headroom, scout.box.extent().y);
    spots = survey.spots();
    std::erase_if(spots, [&](const Spot& spot) { return spot.headroom < 0.5F * usualHeadroom; });
    std::ranges::stable_sort(spots, std::greater(), &Spot::appeal);
    spots.resize(std::min(spots.size(), previewed));
    for (Spot& spot : spots) {
        spot.appeal = std::sqrt(spot.appeal) * interestOf(Preview(scout, posesFrom(spot).front()));
    }
    std::ranges::stable_sort(spots, std::greater(), &Spot::appeal);
    spots.resize(std::min(spots.size(), lighted));
    for (Spot& spot : spots) {
        spot.appeal *= std::sqrt(chooseLight(scout, Preview(scout, posesFrom(spot).front())).merit);
    }
    std::vector<Preview> views;
    for (const Viewpoint& pose : posesFrom(std::ranges::max(spots, {}, &Spot::appeal))) {
        views.emplace_back(scout, pose);
    }
    return views;
}

// The first of the scene's cameras leads, unless it shows much less than our own choice does.
void addCameraViews(const Scout& scout, bool indoors, std::vector<Preview>& views) {
    const float ours = interestOf(views.front());
    bool led = false;
    for (Viewpoint pose : cameraPoses(scout)) {
        pose.indoors = indoors && scout.box.contains({pose.eye, pose.eye});
        const Preview preview(scout, pose);
        const bool leads = !led && interestOf(preview) > 0.75F * ours && (indoors || preview.coverage < 0.8F);
        views.insert(leads ? views.begin() : views.end(), preview);
        led = led || leads;
    }
}

}  // namespace

bool lacksGround(const Scout& scout) {
    if (const FloorSurvey survey(scout); openSideView(scout, survey) || isAPlace(scout, survey)) {
        return false;
    }
    // Its own ground is what is open to the sky, and is either low and level or the only surface there.
    constexpr int raysPerSide = 24;
    const Bounds& box = scout.scene.bounds;
    const bool sprawls = box.extent().y < 0.4F * std::min(box.extent().x, box.extent().z);
    int grounded = 0;
    for (int i = 0; i < raysPerSide * raysPerSide; ++i) {
        const glm::vec3 fraction =
            (glm::vec3(i % raysPerSide, raysPerSide, i / raysPerSide) + 0.5F) / float{raysPerSide};
        if (const auto top =
                scout.cast(box.min + fraction * box.extent() + scout.gap * zenith, -zenith, RayKind::Light)) {
            const bool isLow = top->position.y - box.min.y <= 0.25F * box.extent().y && top->normal.y > 0.95F;
            grounded +=
                isLow || (sprawls && !scout.cast(top->position - scout.gap * zenith, -zenith)) ? 1 : 0;
        }
    }
    // A shelf is too narrow to take a shadow.
    return 2 * grounded < raysPerSide * raysPerSide ||
           std::min(box.extent().x, box.extent().z) < box.extent().y;
}

std::vector<NamedView> composeViews(const Scout& scout, bool mayBeIndoors, bool plays) {
    const FloorSurvey survey(scout);
    const std::optional<Preview> openSide = mayBeIndoors ? openSideView(scout, survey) : std::nullopt;
    const bool indoors = mayBeIndoors && !openSide && isAPlace(scout, survey);
    std::vector<Preview> previews = indoors    ? insideViews(scout, survey)
                                    : openSide ? std::vector{*openSide}
                                               : std::vector<Preview>();
    std::ranges::move(outsideViews(scout), std::back_inserter(previews));
    addCameraViews(scout, indoors, previews);
    if (const auto clip = indoors || openSide ? std::nullopt : wholeClipView(scout, previews.front().pose)) {
        previews.insert(plays ? previews.begin() : previews.end(), *clip);
    }
    std::vector<NamedView> views(previews.size());
    std::ranges::transform(previews, views.begin(),
                           [&](const Preview& preview) { return chooseLight(scout, preview).view; });
    return views;
}

}  // namespace penumbra
