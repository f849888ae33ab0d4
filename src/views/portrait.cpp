#include "views/portrait.h"

#include <algorithm>
#include <cmath>

#include "views/poses.h"

namespace penumbra {
namespace {

// From close by, a wider lens distorts a lone object.
constexpr double portraitFov = 45;
// A clip that keeps within this many times its subject's size needs no view of its own.
constexpr float smallSweep = 1.4F;

// The box of everything but the triangles that span the scene, and their edges.
Bounds smallPartsOf(const Scout& scout) {
    constexpr std::size_t mostSheets = 200;
    const Bounds& stage = scout.scene.bounds;
    const float longest = stage.extent()[stage.longestAxis()];
    const float thickness = 0.03F * scout.box.extent()[scout.box.longestAxis()];
    std::vector<Bounds> sheets;
    scout.scene.forEachBox([&](const Bounds& part) {
        if (part.extent()[part.longestAxis()] > 0.6F * longest && sheets.size() < mostSheets) {
            sheets.push_back({part.min - thickness, part.max + thickness});
        }
    });
    Bounds small;
    scout.scene.forEachBox(
        [&](const Bounds& part) {
            const auto holds = [&](const Bounds& sheet) { return sheet.contains(part); };
            if (!small.contains(part) &&
                (part.diagonal() < thickness || std::ranges::none_of(sheets, holds))) {
                small.add(part);
            }
        },
        scout.moment);
    return small;
}

// What stands before a backdrop or on a wide floor, if there is such a thing; otherwise the whole subject.
Bounds focusOf(const Scout& scout) {
    const Bounds small = smallPartsOf(scout);
    Bounds standing;
    scout.scene.forEachBox(
        [&](const Bounds& part) {
            standing.add(part.max.y >= scout.box.min.y + 0.1F * scout.box.extent().y ? part : Bounds());
        },
        scout.moment);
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
    const Pose pose(scene.assembly.rig, scout.moment);
    for (std::size_t i = 0; i < instances.size(); i += instances.size() / 1000 + 1) {
        const Placement placement(scene.assembly, instances[i], pose);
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

}  // namespace

Portrait::Portrait(const Scout& scout, bool staged)
    : scout_(scout),
      focus_(staged ? focusOf(scout) : scout.box),
      outline_(outlinePoints(scout, focus_)),
      inPlay_(
          scout.scene.assembly.pointsInPlay(scout.moment.clip == Moment::atRest ? 0 : scout.moment.clip)) {
    inPlay_.insert(inPlay_.end(), outline_.begin(), outline_.end());
    for (const glm::vec3 point : inPlay_) {
        swept_.add(point);
    }
    if (scout.moment.clip != Moment::atRest && swept_.diagonal() <= smallSweep * focus_.diagonal()) {
        outline_ = inPlay_;
    }
}

Viewpoint Portrait::from(const std::string& name, float azimuth, float elevation) const {
    return centred(name, outline_, focus_.center(), compassDirection(azimuth, elevation));
}

float Portrait::usualElevation() const {
    const glm::vec3 extent = focus_.extent();
    const float flatness = 1 - std::min(extent.y / std::max(std::min(extent.x, extent.z), scout_.gap), 1.0F);
    return 23 + 14 * flatness;
}

std::optional<Viewpoint> Portrait::ofWholeClip(const Viewpoint& front) const {
    const float growth = swept_.diagonal() / focus_.diagonal();
    if (!(growth > smallSweep && growth < Assembly::maxSweep)) {
        return std::nullopt;
    }
    return centred("Whole clip", inPlay_, swept_.center(), glm::normalize(front.eye - front.target));
}

}  // namespace penumbra
