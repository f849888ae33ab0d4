#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/instance.h"
#include "map/builder.h"
#include "rays/box_tree.h"

namespace penumbra {

// Some triangles of the casters' tree, where they are in the world.
struct FoundCasters {
    Bounds box;
    float error = 0;  // how far they stray from the triangles that they stand for
    int instance = -1;
    std::uint32_t batch = 0;
    // A range of indices that holds them. Single triangles share one with their neighbours.
    std::uint32_t firstIndex = 0;
    std::uint32_t indexCount = 0;
};

// Finds the casters near a point on the CPU, in the tree that the fitted map culls on the GPU.
class CasterIndex {
public:
    // The instances must have been posed, and must outlive it. Those from `firstMoving` on are found wherever
    // they then are.
    CasterIndex(std::vector<glsl::CasterNode> nodes, std::size_t singleTriangles,
                std::span<const glsl::PlacedInstance> instances, std::size_t firstMoving);

    // Visits what lies within the sphere. Where `refines` says so, finer copies take the place of a
    // simplified one.
    template <typename Refines, typename Visit>
    void searchStill(glm::vec3 centre, float radius, const Refines& refines, const Visit& visit) const {
        stillTree_.search(
            centre, [&](const Bounds& box) { return distanceTo(box, centre) <= radius; },
            [&](std::uint32_t root) { descend(stillRoots_[root], centre, radius, refines, visit); });
    }
    template <typename Refines, typename Visit>
    void searchMoving(glm::vec3 centre, float radius, const Refines& refines, const Visit& visit) const {
        for (const int root : movingRoots_) {
            descend(root, centre, radius, refines, visit);
        }
    }

private:
    struct Links {
        int firstChild = -1;
        int nextSibling = -1;
    };

    FoundCasters castersOf(int node) const;

    template <typename Refines, typename Visit>
    // NOLINTNEXTLINE(misc-no-recursion): the tree has four levels.
    void descend(int node, glm::vec3 centre, float radius, const Refines& refines, const Visit& visit) const {
        const FoundCasters found = castersOf(node);
        if (!(distanceTo(found.box, centre) <= radius)) {
            return;
        }
        if (links_[node].firstChild < 0 || !refines(found)) {
            visit(found);
            return;
        }
        for (int child = links_[node].firstChild; child >= 0; child = links_[child].nextSibling) {
            descend(child, centre, radius, refines, visit);
        }
    }

    std::vector<glsl::CasterNode> nodes_;  // each has its box in `a` and `b`, even a single triangle
    std::vector<Links> links_;
    std::span<const glsl::PlacedInstance> instances_;
    std::vector<int> stillRoots_;
    std::vector<int> movingRoots_;
    BoxTree stillTree_;
};

}  // namespace penumbra
