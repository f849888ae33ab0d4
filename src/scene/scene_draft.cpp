#include "scene/scene_draft.h"

#include <algorithm>

namespace penumbra {
namespace {

// Twice the signed area of a triangle: positive if it is counter-clockwise.
double turn(glm::dvec2 a, glm::dvec2 b, glm::dvec2 c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

// The polygon seen along the axis nearest to its normal, from the side where it is counter-clockwise.
std::vector<glm::dvec2> flattened(std::span<const Corner> corners, const std::vector<glm::dvec3>& positions) {
    const auto point = [&](std::size_t i) {
        return positions[corners[i].position] - positions[corners[0].position];
    };
    glm::dvec3 normal(0);
    for (std::size_t i = 2; i < corners.size(); ++i) {
        normal += glm::cross(point(i - 1), point(i));
    }
    const glm::dvec3 size = glm::abs(normal);
    int axis = size.x > size.y ? 0 : 1;
    axis = size.z > size[axis] ? 2 : axis;
    const double mirror = normal[axis] < 0 ? -1 : 1;
    std::vector<glm::dvec2> points(corners.size());
    for (std::size_t i = 0; i < corners.size(); ++i) {
        points[i] = {point(i)[(axis + 1) % 3], mirror * point(i)[(axis + 2) % 3]};
    }
    return points;
}

// Meisters' ear clipping. A convex polygon comes out as a fan around its first corner.
class EarClipper {
public:
    explicit EarClipper(std::vector<glm::dvec2> points)
        : points_(std::move(points)), next_(points_.size()), remaining_(points_.size()) {
        const std::size_t count = points_.size();
        for (std::size_t i = 0; i < count; ++i) {
            next_[i] = (i + 1) % count;
            if (turn(points_[(i + count - 1) % count], points_[i], points_[next_[i]]) <= 0) {
                dents_.push_back(i);
            }
        }
    }

    bool done() const { return remaining_ < 3; }

    std::array<std::size_t, 3> clip() {
        for (std::size_t tried = 0; !tangled_ && remaining_ > 3 && !startsEar(start_); ++tried) {
            start_ = next_[start_];
            tangled_ = tried > remaining_;
        }
        const std::size_t tip = next_[start_];
        next_[start_] = next_[tip];
        std::erase(dents_, tip);
        --remaining_;
        return {start_, tip, next_[start_]};
    }

private:
    bool startsEar(std::size_t first) const {
        const glm::dvec2 a = points_[first];
        const glm::dvec2 b = points_[next_[first]];
        const glm::dvec2 c = points_[next_[next_[first]]];
        if (const double area = turn(a, b, c); area <= 0) {
            return area == 0 && glm::dot(b - a, c - b) <= 0;  // a repeated corner or a spike covers nothing
        }
        // Compared by place, since the bridge to a hole visits its ends twice.
        return std::ranges::none_of(dents_, [&](std::size_t dent) {
            const glm::dvec2 p = points_[dent];
            return turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0 && p != a && p != b &&
                   p != c;
        });
    }

    std::vector<glm::dvec2> points_;
    std::vector<std::size_t> next_;
    std::vector<std::size_t> dents_;  // only corners that are not convex can lie inside an ear
    std::size_t remaining_;
    std::size_t start_ = 0;
    bool tangled_ = false;  // an outline that crosses itself runs out of ears, and ends as a fan
};

}  // namespace

void SceneDraft::addPolygon(const std::vector<glm::dvec3>& points, std::uint32_t material) {
    std::vector<Corner> corners;
    for (const glm::dvec3& point : points) {
        corners.push_back({.position = static_cast<std::uint32_t>(positions.size())});
        positions.push_back(point);
    }
    addFace(corners, material, DraftTriangle::flat);
}

void SceneDraft::addFace(std::span<const Corner> corners, std::uint32_t material, std::uint32_t smoothing) {
    if (corners.size() == 3) {
        triangles.push_back({{corners[0], corners[1], corners[2]}, material, smoothing});
        return;
    }
    for (EarClipper clipper(flattened(corners, positions)); !clipper.done();) {
        const auto [a, b, c] = clipper.clip();
        triangles.push_back({{corners[a], corners[b], corners[c]}, material, smoothing});
    }
}

}  // namespace penumbra
