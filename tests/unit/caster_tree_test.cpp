#include "geometry/caster_tree.h"

#include <algorithm>
#include <map>

#include <gtest/gtest.h>

#include "base/platform.h"
#include "scene/load_scene.h"

namespace penumbra {
namespace {

using EdgeCounts = std::map<std::pair<std::uint32_t, std::uint32_t>, int>;

// An edge and its reverse cancel, which leaves the border.
void addBorder(EdgeCounts& edges, const CasterTree& tree, const glsl::CasterNode& node, int sign) {
    for (std::uint32_t i = 0; i < node.indexCount; ++i) {
        const std::uint32_t from = tree.indices[node.firstIndex + i];
        const std::uint32_t to = tree.indices[node.firstIndex + i / 3 * 3 + (i + 1) % 3];
        edges[std::minmax(from, to)] += from < to ? sign : from > to ? -sign : 0;
    }
}

// The atrium's glass neither moves nor repeats.
std::size_t glassIndicesOf(const Scene& scene) {
    std::size_t count = 0;
    for (const Mesh& mesh : scene.meshes) {
        count += scene.materials[mesh.material].isGlass() ? mesh.indexCount : 0;
    }
    return count;
}

TEST(CasterTree, HoldsEachSolidTriangleOnceAndSimplifiesWithoutCracks) {
    const Scene scene = loadScene(atriumFile());
    const CasterTree tree = buildCasterTree(scene);
    EXPECT_EQ(tree.levelEnds.back(), std::ssize(tree.nodes));

    std::size_t leafIndices = 0;
    std::map<int, EdgeCounts> borders;
    const auto isCopy = [&](int node) {
        return tree.nodes[node].error > 0 && tree.nodes[node].indexCount > 0;
    };
    for (int i = 0; i < std::ssize(tree.nodes); ++i) {
        const glsl::CasterNode& node = tree.nodes[i];
        leafIndices += node.error == 0 ? node.indexCount : 0;
        EXPECT_TRUE(node.error > 0 || node.instance >= 0 || node.indexCount <= 3 * 128);
        if (isCopy(i)) {
            addBorder(borders[i], tree, node, 1);
        }
        if (node.parent >= 0) {
            const glsl::CasterNode& parent = tree.nodes[node.parent];
            EXPECT_LT(node.parent, i);
            EXPECT_GE(parent.error, node.error);
            EXPECT_TRUE(glm::min(parent.a, node.a) == parent.a && glm::max(parent.b, node.b) == parent.b);
            if (isCopy(node.parent)) {
                addBorder(borders[node.parent], tree, node, -1);
            }
        }
    }
    EXPECT_GT(glassIndicesOf(scene), 0);
    EXPECT_EQ(leafIndices, 3 * scene.triangleCount() - glassIndicesOf(scene));
    EXPECT_GT(borders.size(), 50);
    for (const auto& [node, edges] : borders) {
        EXPECT_EQ(std::ranges::count_if(edges, [](const auto& edge) { return edge.second != 0; }), 0) << node;
    }
}

}  // namespace
}  // namespace penumbra
