#include <map>
#include <random>

#include <gtest/gtest.h>
#include <glm/glm.hpp>

#include "host/penumbra_ray_tree.h"

namespace penumbra {
namespace {

using penumbra_detail::Corners, penumbra_detail::Hierarchy, penumbra_detail::Item;

// Small triangles in a cube, and one in fifty that runs right through it.
std::vector<PenumbraTriangle> beamsThroughClutter(float corner) {
    std::mt19937 random(1);
    const auto any = [&] { return static_cast<float>(random() % 10001) / 10000; };
    std::vector<PenumbraTriangle> triangles(5000);
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        const glm::vec3 start = corner + 10.0F * glm::vec3{any(), any(), any()};
        for (PenumbraPoint& point : triangles[i].corners) {
            point = {start.x + 0.1F * any(), start.y + 0.1F * any(), start.z + 0.1F * any()};
        }
        if (i % 50 == 0) {
            triangles[i].corners[0] = {corner + 10 * any(), corner + 10 * any(), corner + 10 * any()};
        }
    }
    return triangles;
}

Hierarchy cutHierarchyOf(const std::vector<PenumbraTriangle>& triangles) {
    const auto triangleAt = [&](std::uint32_t id) { return triangles[id]; };
    return {penumbra_detail::itemsOf(triangles.size(), triangleAt), 8, [&](std::uint32_t id) {
                return Corners{triangles[id].corners[0], triangles[id].corners[1], triangles[id].corners[2]};
            }};
}

bool holdsPointOf(const PenumbraBox& box, const PenumbraTriangle& triangle, glm::dvec3 weights) {
    for (int axis = 0; axis < 3; ++axis) {
        const double place =
            dot(weights, {triangle.corners[0][axis], triangle.corners[1][axis], triangle.corners[2][axis]});
        if (place < box.low[axis] || place > box.high[axis]) {
            return false;
        }
    }
    return true;
}

TEST(RayHierarchy, ThePiecesOfATriangleCoverItEvenFarFromTheOrigin) {
    for (const float corner : {0.0F, 5000.0F}) {
        const std::vector<PenumbraTriangle> triangles = beamsThroughClutter(corner);
        const Hierarchy hierarchy = cutHierarchyOf(triangles);
        EXPECT_GT(hierarchy.leafItems().size(), triangles.size() + 100);
        EXPECT_LE(hierarchy.leafItems().size(), triangles.size() * 115 / 100);

        std::map<std::uint32_t, std::vector<PenumbraBox>> pieces;
        for (const Item& item : hierarchy.leafItems()) {
            pieces[item.id].push_back(item.box);
        }
        int uncovered = 0;
        for (std::uint32_t id = 0; id < triangles.size(); ++id) {
            for (int step = 0; step <= 64; ++step) {
                const double along = step / 64.0;
                for (const double across : {0.0, 0.5, 1.0}) {
                    const glm::dvec3 weights{1 - along, along * across, along * (1 - across)};
                    uncovered +=
                        static_cast<int>(std::ranges::none_of(pieces[id], [&](const PenumbraBox& box) {
                            return holdsPointOf(box, triangles[id], weights);
                        }));
                }
            }
        }
        EXPECT_EQ(uncovered, 0) << corner;
    }
}

TEST(RayHierarchy, PanesAndCutOutsStayWhole) {
    std::vector<PenumbraTriangle> triangles = beamsThroughClutter(0);
    for (std::size_t i = 0; i < triangles.size(); i += 2) {
        triangles[i].alphaCutoff = 0.5F;
        triangles[i + 1].tints[0] = penumbraTint(1, 0, 0);
    }
    EXPECT_EQ(cutHierarchyOf(triangles).leafItems().size(), triangles.size());
}

}  // namespace
}  // namespace penumbra
