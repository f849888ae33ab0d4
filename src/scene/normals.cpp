#include "scene/normals.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace penumbra {
namespace {

constexpr float creaseCosine = 0.788F;  // 38 degrees: a ten-sided column is round, an eight-sided one is not
constexpr float foldCosine = -0.5F;     // even in a group, the back of a sheet is not blended with its front
constexpr std::size_t mostFacesToBlend = 256;  // blending is quadratic in the faces at one point

bool lacksNormal(const Corner& corner) {
    return corner.normal == Corner::none;
}

void normalizeGivenNormals(SceneDraft& draft) {
    for (glm::vec3& normal : draft.normals) {
        const double length = glm::length(glm::dvec3(normal));
        normal = std::isfinite(length) && length > 0 ? glm::vec3(glm::dvec3(normal) / length) : glm::vec3(0);
    }
    for (DraftTriangle& triangle : draft.triangles) {
        glm::dvec3 sum(0);
        for (Corner& corner : triangle.corners) {
            const glm::vec3 normal = lacksNormal(corner) ? glm::vec3(0) : draft.normals[corner.normal];
            if (normal == glm::vec3(0)) {
                corner.normal = Corner::none;
            }
            sum += normal;
        }
        if (glm::dot(sum, areaVector(draft, triangle)) < 0) {
            std::swap(triangle.corners[1], triangle.corners[2]);
        }
    }
}

// For each position, the corners that stand on it, numbered 3 * triangle + corner.
class CornersByPosition {
public:
    explicit CornersByPosition(const SceneDraft& draft)
        : starts_(draft.positions.size() + 1), corners_(3 * draft.triangles.size()) {
        const auto position = [&](std::size_t i) { return draft.triangles[i / 3].corners[i % 3].position; };
        for (std::size_t i = 0; i < corners_.size(); ++i) {
            ++starts_[position(i)];
        }
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        for (std::size_t i = 0; i < corners_.size(); ++i) {
            corners_[--starts_[position(i)]] = static_cast<std::uint32_t>(i);
        }
    }

    std::span<const std::uint32_t> at(std::size_t position) const {
        return std::span(corners_).subspan(starts_[position], starts_[position + 1] - starts_[position]);
    }

private:
    std::vector<std::uint32_t> starts_;
    std::vector<std::uint32_t> corners_;
};

// One triangle's part in the normal at one of its corners.
struct Wedge {
    glm::vec3 normal;
    float angle;  // as the weight, it makes the result independent of how faces were cut into triangles
    std::uint32_t smoothing;
};

Wedge wedgeAt(const SceneDraft& draft, std::uint32_t corner) {
    const DraftTriangle& triangle = draft.triangles[corner / 3];
    const auto point = [&](std::uint32_t i) { return draft.positions[triangle.corners[i % 3].position]; };
    const glm::dvec3 area = areaVector(draft, triangle);
    const double along = glm::dot(point(corner + 1) - point(corner), point(corner + 2) - point(corner));
    return {glm::normalize(area), static_cast<float>(std::atan2(glm::length(area), along)),
            triangle.smoothing};
}

glm::vec3 blendedNormal(const Wedge& own, std::span<const Wedge> wedges) {
    if (own.smoothing == DraftTriangle::flat || wedges.size() > mostFacesToBlend) {
        return own.normal;
    }
    const float leastCosine = own.smoothing == DraftTriangle::smoothUnlessCreased ? creaseCosine : foldCosine;
    glm::vec3 sum(0);
    for (const Wedge& wedge : wedges) {
        if (wedge.smoothing == own.smoothing && glm::dot(wedge.normal, own.normal) > leastCosine) {
            sum += wedge.angle * wedge.normal;
        }
    }
    return glm::dot(sum, own.normal) > 1e-6F ? glm::normalize(sum) : own.normal;
}

void makeMissingNormals(SceneDraft& draft) {
    const CornersByPosition cornersByPosition(draft);
    std::vector<Wedge> wedges;
    for (std::size_t position = 0; position < draft.positions.size(); ++position) {
        const std::span<const std::uint32_t> corners = cornersByPosition.at(position);
        wedges.clear();
        for (const std::uint32_t corner : corners) {
            wedges.push_back(wedgeAt(draft, corner));
        }
        for (std::size_t i = 0; i < corners.size(); ++i) {
            Corner& corner = draft.triangles[corners[i] / 3].corners[corners[i] % 3];
            if (!lacksNormal(corner)) {
                continue;
            }
            const glm::vec3 normal = blendedNormal(wedges[i], wedges);
            if (draft.normals.empty() || draft.normals.back() != normal) {
                draft.normals.push_back(normal);
            }
            corner.normal = static_cast<std::uint32_t>(draft.normals.size() - 1);
        }
    }
}

}  // namespace

glm::dvec3 areaVector(const SceneDraft& draft, const DraftTriangle& triangle) {
    const auto point = [&](int corner) { return draft.positions[triangle.corners[corner].position]; };
    return glm::cross(point(1) - point(0), point(2) - point(0));
}

void completeNormals(SceneDraft& draft) {
    normalizeGivenNormals(draft);
    if (std::ranges::any_of(draft.triangles, [](const DraftTriangle& triangle) {
            return std::ranges::any_of(triangle.corners, lacksNormal);
        })) {
        makeMissingNormals(draft);
    }
}

}  // namespace penumbra
