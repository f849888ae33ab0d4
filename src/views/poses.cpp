#include "views/poses.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <glm/trigonometric.hpp>

#include "views/preview.h"

namespace penumbra {
namespace {

struct Impression {
    float detail = 0;
    float backs = 0;
    float silhouettes = 0;
};

Impression impressionOf(const Scout& scout, const std::vector<Viewpoint>& poses) {
    Impression mean;
    const auto count = static_cast<float>(poses.size());
    for (const Viewpoint& pose : poses) {
        const Preview preview(scout, pose);
        mean.detail += preview.detail / count;
        mean.backs += preview.backs / count;
        mean.silhouettes += preview.silhouettes / count;
    }
    return mean;
}

}  // namespace

Viewpoint framed(std::string name, std::span<const glm::vec3> points, glm::vec3 target, glm::vec3 towardEye,
                 double fov) {
    const auto tanHalfViewHeight = static_cast<float>(std::tan(glm::radians(fov) / 2));
    const glm::vec3 right = glm::normalize(glm::cross(zenith, towardEye));
    const glm::vec3 up = glm::cross(towardEye, right);
    float distance = 0;
    for (const glm::vec3 point : points) {
        const glm::vec3 offset = point - target;
        const float offAxis =
            std::max(0.75F * std::abs(glm::dot(offset, right)), std::abs(glm::dot(offset, up)));
        distance = std::max(distance, glm::dot(offset, towardEye) + 1.1F * offAxis / tanHalfViewHeight);
    }
    return {std::move(name), target + distance * towardEye, target, fov};
}

Viewpoint framed(std::string name, const Bounds& box, glm::vec3 towardEye) {
    std::array<glm::vec3, 8> corners{};
    for (int i = 0; i < 8; ++i) {
        corners.at(i) = box.corner(i);
    }
    return framed(std::move(name), corners, box.center(), towardEye, Viewpoint().fov);
}

std::vector<Viewpoint> cameraPoses(const Scout& scout) {
    constexpr std::size_t mostCameras = 32;
    const std::vector<SceneCamera>& cameras = scout.scene.assembly.cameras;
    const Pose rest(scout.scene.assembly.rig, {});
    std::vector<Viewpoint> poses;
    for (std::size_t i = 0; i < std::min(cameras.size(), mostCameras); ++i) {
        const glm::dmat4 place = rest.worldFrom(cameras[i].place);
        const glm::vec3 eye = glm::clamp(place[3], -1e15, 1e15);
        const glm::vec3 forward = -glm::normalize(glm::dvec3(place[2]));
        const float distance =
            std::max(glm::dot(scout.box.center() - eye, forward), 0.1F * scout.box.diagonal());
        if (!std::isfinite(distance + glm::length(eye + forward)) || eye + distance * forward == eye) {
            continue;
        }
        // An orthographic camera becomes one that shows as much at the subject's distance.
        const double fov = cameras[i].fovDegrees > 0
                               ? cameras[i].fovDegrees
                               : 2 * glm::degrees(std::atan(cameras[i].halfHeight / distance));
        const bool named = cameras[i].name.find_first_not_of("0123456789") != std::string::npos &&
                           std::ranges::count(poses, cameras[i].name, &Viewpoint::name) == 0;
        poses.push_back({named ? cameras[i].name : fmt::format("Camera {}", i + 1), eye,
                         eye + distance * forward, std::clamp(fov, 1.0, 170.0)});
    }
    return poses;
}

bool isOpenUnderneath(const Scout& scout, float floorHeight) {
    constexpr int raysPerSide = 16;
    const Bounds& box = scout.box;
    if (floorHeight - box.min.y < 0.06F * box.extent().y) {
        return false;
    }
    int through = 0;
    for (int i = 0; i < 2 * raysPerSide; ++i) {
        const int along = i % 2 * 2;
        glm::vec3 origin = glm::mix(box.min, box.max, (0.5F * static_cast<float>(i) + 0.25F) / raysPerSide);
        origin.y = glm::mix(box.min.y, floorHeight, 0.3F);
        origin[along] = box.min[along] - scout.gap;
        through += scout.cast(origin, along == 0 ? glm::vec3(1, 0, 0) : glm::vec3(0, 0, 1)) ? 0 : 1;
    }
    return 3 * through > 2 * raysPerSide;
}

bool isAPlace(const Scout& scout, const FloorSurvey& survey) {
    if (!survey.coversFootprint() || !survey.isSheltered()) {
        return false;
    }
    constexpr std::size_t samples = 6;
    std::vector<Viewpoint> within;
    std::vector<Viewpoint> around;
    float roofed = 0;
    // The more open half, since the rest may be within walls and furniture.
    std::vector<Spot> spots = survey.spots();
    std::ranges::stable_sort(spots, std::greater(), &Spot::appeal);
    for (std::size_t i = 0; i < samples; ++i) {
        const Spot& spot = spots[i * spots.size() / (2 * samples)];
        within.push_back(posesAt(scout, spot).front());
        around.push_back(
            framed("", scout.box, compassDirection(25 + 360.0F * static_cast<float>(i) / samples, 22)));
        roofed += scout.cast(spot.eye, zenith) ? 1.0F / samples : 0;
    }
    const Impression inside = impressionOf(scout, within);
    const Impression outside = impressionOf(scout, around);

    // Which side its maker spent more on, and then each sign of a building or of an object.
    constexpr float plainDetail = 0.05F;
    const glm::vec3 extent = scout.box.extent();
    const bool isShell = outside.backs > 0.5F;
    const bool isSolid = inside.backs > 0.5F;
    const bool isEmpty = inside.silhouettes < 0.002F;
    float odds = (inside.detail + plainDetail) / (outside.detail + plainDetail);
    odds *= survey.uprightFraction() > 0.5F ? 3 : 0.2F;
    odds *= inside.silhouettes > 0.008F ? 1.5F : 1;  // columns or furniture
    odds *= isShell ? 4 : isOpenUnderneath(scout, spots.front().floorHeight) ? 0.2F : 1;
    odds *= isSolid ? 0.5F : 1;
    odds *= isEmpty && (isSolid || roofed < 0.5F) ? 0.3F : 1;
    odds *= extent.y > 1.5F * std::max(extent.x, extent.z) ? 0.3F : 1;
    return odds > 1;
}

}  // namespace penumbra
