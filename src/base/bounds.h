#pragma once

#include <algorithm>
#include <limits>
#include <span>

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>
#include <glm/mat3x4.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <glm/vector_relational.hpp>

namespace penumbra {

// An axis-aligned box, empty until something is added.
struct Bounds {
    glm::vec3 min{std::numeric_limits<float>::max()};
    glm::vec3 max{std::numeric_limits<float>::lowest()};

    void add(glm::vec3 point) {
        min = glm::min(min, point);
        max = glm::max(max, point);
    }
    void add(const Bounds& other) {
        min = glm::min(min, other.min);
        max = glm::max(max, other.max);
    }
    bool operator==(const Bounds&) const = default;
    bool empty() const { return min.x > max.x; }
    bool contains(const Bounds& other) const {
        return glm::min(min, other.min) == min && glm::max(max, other.max) == max;
    }
    glm::vec3 center() const { return 0.5F * (min + max); }
    glm::vec3 extent() const { return max - min; }
    float diagonal() const { return glm::length(extent()); }
    int longestAxis() const {
        const int wider = extent().x > extent().y ? 0 : 1;
        return extent().z > extent()[wider] ? 2 : wider;
    }
    // Bits 0, 1 and 2 of the index choose the high side of x, y and z.
    glm::vec3 corner(int index) const {
        return glm::mix(min, max, glm::bvec3((index & 1) != 0, (index & 2) != 0, (index & 4) != 0));
    }
};

inline float distanceTo(const Bounds& box, glm::vec3 point) {
    return glm::distance(glm::clamp(point, box.min, box.max), point);
}

// The box around what three rows of an affine matrix make of this one.
inline Bounds transformed(const Bounds& box, const glm::mat3x4& rows) {
    const glm::vec3 centre = glm::vec4(box.center(), 1) * rows;
    const glm::vec3 reach =
        0.5F * box.extent() * glm::mat3(glm::abs(rows[0]), glm::abs(rows[1]), glm::abs(rows[2]));
    return {centre - reach, centre + reach};
}

// Whether the box lies wholly on the negative side of one of the planes.
inline bool isOutside(const Bounds& box, std::span<const glm::vec4> planes) {
    return std::ranges::any_of(planes, [&](glm::vec4 plane) {
        const glm::vec3 normal(plane);
        const glm::vec3 innermost = glm::mix(box.min, box.max, glm::greaterThan(normal, glm::vec3(0)));
        return glm::dot(normal, innermost) + plane.w < 0;
    });
}

}  // namespace penumbra
