#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "base/bounds.h"

namespace penumbra {

// A ray, made ready to be tested against boxes.
struct BoxRay {
    BoxRay() = default;
    BoxRay(glm::vec3 from, glm::vec3 direction)
        : origin(from),
          inverseDirection(1.0F / glm::mix(direction, glm::vec3(1e-12F),
                                           glm::lessThan(glm::abs(direction), glm::vec3(1e-12F)))) {}

    bool meets(const Bounds& box, float maxDistance) const {
        const glm::vec3 toMin = (box.min - origin) * inverseDirection;
        const glm::vec3 toMax = (box.max - origin) * inverseDirection;
        const glm::vec3 enter = glm::min(toMin, toMax);
        const glm::vec3 leave = glm::max(toMin, toMax);
        return std::max({enter.x, enter.y, enter.z, 0.0F}) <=
               1.00001F * std::min({leave.x, leave.y, leave.z, maxDistance});
    }

    glm::vec3 origin{0};
    glm::vec3 inverseDirection{1};
};

// A bounding volume hierarchy of numbered boxes.
class BoxTree {
public:
    BoxTree() = default;
    explicit BoxTree(std::span<const Bounds> boxes);

    // Visits the number of each box that `meets` accepts, along with all the boxes around it. Those that come
    // first along the direction tend to be visited first, so that a hit spares the rest.
    template <typename Meets, typename Visit>
    void search(glm::vec3 direction, const Meets& meets, const Visit& visit) const {
        std::array<std::uint32_t, 64> pending{};
        for (std::size_t count = nodes_.empty() ? 0 : 1; count > 0;) {
            const std::uint32_t index = pending[--count];
            const Node& node = nodes_[index];
            if (!meets(node.bounds)) {
                continue;
            }
            if (node.secondChild == 0) {
                visit(node.number);
            } else {
                const bool forward = direction[static_cast<int>(node.number)] >= 0;
                pending[count++] = forward ? node.secondChild : index + 1;
                pending[count++] = forward ? index + 1 : node.secondChild;
            }
        }
    }

private:
    // An inner node's first child is the next node.
    struct Node {
        Bounds bounds;
        std::uint32_t number = 0;       // in an inner node, the axis along which its children lie
        std::uint32_t secondChild = 0;  // 0 in a leaf
    };

    void build(std::span<Node> leaves);

    std::vector<Node> nodes_;
};

}  // namespace penumbra
