#include "settings/ray_probe.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace penumbra {
namespace {

// The loader keeps neighbouring triangles together, so runs of them make good enough leaves.
constexpr std::size_t indicesPerLeaf = 24;
constexpr float noHit = std::numeric_limits<float>::max();

bool rayMeetsBox(const Bounds& box, glm::vec3 origin, glm::vec3 inverseDirection, float reach) {
    const glm::vec3 toMin = (box.min - origin) * inverseDirection;
    const glm::vec3 toMax = (box.max - origin) * inverseDirection;
    const glm::vec3 enter = glm::min(toMin, toMax);
    const glm::vec3 leave = glm::max(toMin, toMax);
    return std::max({enter.x, enter.y, enter.z, 0.0F}) <=
           1.00001F * std::min({leave.x, leave.y, leave.z, reach});
}

}  // namespace

RayProbe::RayProbe(const Scene& scene) : scene_(scene) {
    std::vector<Node> leaves((scene.indices.size() + indicesPerLeaf - 1) / indicesPerLeaf);
    for (std::size_t i = 0; i < scene.indices.size(); ++i) {
        Node& leaf = leaves[i / indicesPerLeaf];
        leaf.firstIndex = static_cast<std::uint32_t>(i - i % indicesPerLeaf);
        leaf.bounds.add(scene.vertices[scene.indices[i]].position);
    }
    if (!leaves.empty()) {
        nodes_.reserve(2 * leaves.size());
        build(leaves.begin(), leaves.end());
    }
}

void RayProbe::build(Leaves begin, Leaves end) {  // NOLINT(misc-no-recursion): halves each time
    if (end - begin == 1) {
        nodes_.push_back(*begin);
        return;
    }
    Node node;
    Bounds centers;
    for (auto leaf = begin; leaf != end; ++leaf) {
        node.bounds.add(leaf->bounds);
        centers.add(leaf->bounds.center());
    }
    const glm::vec3 spread = centers.extent();
    const int wider = spread.x > spread.y ? 0 : 1;
    const int axis = spread[wider] > spread.z ? wider : 2;
    const auto middle = begin + (end - begin) / 2;
    std::nth_element(begin, middle, end, [axis](const Node& a, const Node& b) {
        return a.bounds.center()[axis] < b.bounds.center()[axis];
    });
    const std::size_t self = nodes_.size();
    nodes_.push_back(node);
    build(begin, middle);
    nodes_[self].second = static_cast<std::uint32_t>(nodes_.size());
    build(middle, end);
}

// Möller and Trumbore's test, a little generous so that no ray slips between two triangles.
void RayProbe::castAtLeaf(const Node& leaf, glm::vec3 origin, glm::vec3 direction, Hit& nearest) const {
    const std::size_t end = std::min(leaf.firstIndex + indicesPerLeaf, scene_.indices.size());
    for (std::size_t i = leaf.firstIndex; i + 2 < end; i += 3) {
        const auto corner = [&](int k) {
            return glm::dvec3(scene_.vertices[scene_.indices[i + k]].position);
        };
        const glm::dvec3 edge1 = corner(1) - corner(0);
        const glm::dvec3 edge2 = corner(2) - corner(0);
        const glm::dvec3 normal = glm::cross(edge1, edge2);
        const double facing = -glm::dot(normal, glm::dvec3(direction));
        if (facing == 0) {
            continue;
        }
        const glm::dvec3 offset = glm::dvec3(origin) - corner(0);
        const glm::dvec3 sweep = glm::cross(offset, glm::dvec3(direction)) / facing;
        const double u = glm::dot(edge2, sweep);
        const double v = -glm::dot(edge1, sweep);
        const double distance = glm::dot(offset, normal) / facing;
        if (std::min({u, v, 1 - u - v}) > -1e-6 && distance > 0 && distance < nearest.distance) {
            nearest = {static_cast<float>(distance), glm::normalize(facing * normal), facing > 0};
        }
    }
}

std::optional<RayProbe::Hit> RayProbe::cast(glm::vec3 origin, glm::vec3 direction) const {
    const auto isZero = glm::lessThan(glm::abs(direction), glm::vec3(1e-12F));
    const glm::vec3 inverseDirection = 1.0F / glm::mix(direction, glm::vec3(1e-12F), isZero);
    Hit nearest{.distance = noHit};
    std::array<std::uint32_t, 64> pending{};
    for (std::size_t count = nodes_.empty() ? 0 : 1; count > 0;) {
        const std::uint32_t index = pending[--count];
        const Node& node = nodes_[index];
        if (!rayMeetsBox(node.bounds, origin, inverseDirection, nearest.distance)) {
            continue;
        }
        if (node.second == 0) {
            castAtLeaf(node, origin, direction, nearest);
        } else {
            pending[count++] = node.second;
            pending[count++] = index + 1;
        }
    }
    return nearest.distance < noHit ? std::optional(nearest) : std::nullopt;
}

}  // namespace penumbra
