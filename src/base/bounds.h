#pragma once

#include <limits>

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vec3.hpp>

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

}  // namespace penumbra
