#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <random>

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "scene/meshes.h"
#include "support/scene_files.h"
#include "support/temporary_folder.h"

namespace penumbra::test {
namespace {

// Whole-numbered corners are exact in a float, and often coincide or line up. Some drafts need splitting.
SceneDraft arbitraryDraft() {
    std::mt19937 random(*rc::gen::arbitrary<std::uint32_t>());
    const unsigned side = *rc::gen::element(2U, 5U, 1000U);
    const unsigned materialCount = *rc::gen::inRange(1U, 4U);
    const int count = *rc::gen::weightedOneOf<int>({{12, rc::gen::inRange(0, 40)}, {1, rc::gen::just(4500)}});
    SceneDraft draft;
    draft.addPolygon({{0, 0, 0}, {side, 0, 0}, {0, side, side}});
    for (int i = 0; i < count; ++i) {
        const glm::dvec3 position{random() % side, random() % side, random() % side};
        draft.positions.push_back(position);
    }
    const auto corner = [&] {
        return Corner{.position = static_cast<std::uint32_t>(random() % draft.positions.size())};
    };
    for (int i = 0; i < count; ++i) {
        draft.triangles.push_back({{corner(), corner(), corner()},
                                   static_cast<std::uint32_t>(random() % materialCount),
                                   static_cast<std::uint32_t>(random() % 3) - 1});
    }
    return draft;
}

// A material and three corners, in a form that is the same whichever corner is named first.
using TriangleRecord = std::pair<std::uint32_t, std::array<std::array<double, 3>, 3>>;

TriangleRecord triangleRecord(std::uint32_t material, glm::dvec3 a, glm::dvec3 b, glm::dvec3 c) {
    std::array<std::array<double, 3>, 3> corners{{{a.x, a.y, a.z}, {b.x, b.y, b.z}, {c.x, c.y, c.z}}};
    std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
    return {material, corners};
}

RC_GTEST_PROP(MeshBuilding, KeepsEveryTriangleWithItsWindingAndMaterial, ()) {
    const SceneDraft draft = arbitraryDraft();
    std::vector<TriangleRecord> given;
    for (const DraftTriangle& triangle : draft.triangles) {
        const auto point = [&](int i) { return draft.positions[triangle.corners[i].position]; };
        if (glm::cross(point(1) - point(0), point(2) - point(0)) != glm::dvec3(0)) {
            given.push_back(triangleRecord(triangle.material, point(0), point(1), point(2)));
        }
    }
    const Scene scene = buildScene(draft);
    std::vector<TriangleRecord> built;
    for (const Mesh& mesh : scene.meshes) {
        for (std::uint32_t i = mesh.firstIndex; i < mesh.firstIndex + mesh.indexCount; i += 3) {
            const auto point = [&](int k) {
                return scene.origin + glm::dvec3(scene.vertices.at(scene.indices.at(i + k)).position);
            };
            built.push_back(triangleRecord(mesh.material, point(0), point(1), point(2)));
        }
    }
    std::sort(given.begin(), given.end());
    std::sort(built.begin(), built.end());
    RC_ASSERT(built == given);
}

RC_GTEST_PROP(MeshBuilding, MeshesCoverTheIndicesInOrderAndBoundTheirVertices, ()) {
    const Scene scene = buildScene(
        arbitraryDraft(), {.zUp = *rc::gen::arbitrary<bool>(), .ground = *rc::gen::arbitrary<bool>()});
    std::size_t next = 0;
    for (const Mesh& mesh : scene.meshes) {
        RC_ASSERT(mesh.firstIndex == next);
        RC_ASSERT(mesh.indexCount > 0U && mesh.indexCount <= 3 * maxMeshTriangles);
        RC_ASSERT(mesh.material < scene.materials.size());
        Bounds bounds;
        for (; next < mesh.firstIndex + mesh.indexCount; ++next) {
            bounds.add(scene.vertices.at(scene.indices.at(next)).position);
        }
        RC_ASSERT(bounds.min == mesh.bounds.min && bounds.max == mesh.bounds.max);
    }
    RC_ASSERT(next == scene.indices.size());
    RC_ASSERT(std::ranges::is_sorted(scene.meshes, {}, &Mesh::material));
    RC_ASSERT(std::ranges::all_of(
        scene.vertices, [](const Vertex& v) { return std::abs(glm::length(v.normal) - 1) < 1e-5F; }));
}

RC_GTEST_PROP(MeshBuilding, MovingADraftMovesOnlyItsOrigin, (int offset)) {
    SceneDraft draft = arbitraryDraft();
    const Scene home = buildScene(draft);
    for (glm::dvec3& position : draft.positions) {
        position += offset;
    }
    Scene moved = buildScene(draft);
    moved.origin -= offset;
    RC_ASSERT(sameContents(moved, home));
}

RC_GTEST_PROP(MeshBuilding, AStarShapedPolygonCoversItsOwnArea, ()) {
    const auto radii =
        *rc::gen::container<std::vector<int>>(*rc::gen::inRange<std::size_t>(4, 40), rc::gen::inRange(1, 20));
    const int axis = *rc::gen::inRange(0, 3);
    const double step = *rc::gen::element(-2.0, 2.0) * std::numbers::pi / static_cast<double>(radii.size());
    std::vector<glm::dvec3> points(radii.size(), glm::dvec3(0));
    double area = 0;
    for (std::size_t i = 0; i < radii.size(); ++i) {
        points[i][axis] = radii[i] * std::cos(step * static_cast<double>(i));
        points[i][(axis + 1) % 3] = radii[i] * std::sin(step * static_cast<double>(i));
        area += 0.5 * radii[i] * radii[(i + 1) % radii.size()] * std::abs(std::sin(step));
    }
    SceneDraft draft;
    draft.addPolygon(points);
    RC_ASSERT(std::abs(surfaceArea(buildScene(draft)) / area - 1) < 1e-5);
}

// Anything but an Error, such as a crash or a read out of bounds under the sanitizers, fails this.
RC_GTEST_PROP(MeshBuilding, ADamagedFileLoadsOrIsRefusedByName, ()) {
    std::string bytes = *rc::gen::element(std::string(triangleObj), TriangleGltf().asGlb());
    for (int changes = *rc::gen::inRange(1, 4); changes > 0; --changes) {
        bytes[*rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, bytes.size()))] =
            *rc::gen::elementOf(std::string("0179-e./ \n\xFF"));
    }
    const TemporaryFolder folder;
    const std::string message =
        errorFrom([&] { RC_ASSERT(!loadScene(folder.write("damaged.obj", bytes)).meshes.empty()); });
    RC_ASSERT(message == "no error" || message.find("damaged.obj") != std::string::npos);
}

TEST(MeshBuilding, OneLargeObjectIsCutIntoCompactPiecesThatShareVertices) {
    SceneDraft draft;
    for (int cell = 0; cell < 100 * 100; ++cell) {
        const int scattered = cell * 7919 % (100 * 100);
        const int x = scattered % 100;
        const int z = scattered / 100;
        draft.addPolygon({{x, 0, z}, {x, 0, z + 1}, {x + 1, 0, z + 1}, {x + 1, 0, z}});
    }
    const Scene scene = buildScene(draft);
    double boxedArea = 0;
    for (const Mesh& mesh : scene.meshes) {
        boxedArea += mesh.bounds.extent().x * mesh.bounds.extent().z;
        EXPECT_GE(mesh.indexCount, 3U * 500);
    }
    EXPECT_GE(scene.meshes.size(), 10U);
    EXPECT_LT(boxedArea, 1.1 * 100 * 100);
    EXPECT_LT(scene.vertices.size(), 12'000U);
}

}  // namespace
}  // namespace penumbra::test
