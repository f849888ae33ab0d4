#include "geometry/caster_index.h"

#include <algorithm>
#include <utility>

namespace penumbra {
namespace {

// A draw for each triangle would be many draws, so up to this many neighbours are drawn together.
constexpr std::uint32_t trianglesPerRange = 64;

void shareRanges(std::span<glsl::CasterNode> triangles) {
    for (auto first = triangles.begin(); first != triangles.end();) {
        const std::uint32_t firstIndex = first->firstIndex;
        std::uint32_t count = 0;
        auto end = first;
        for (; end != triangles.end() && count < 3 * trianglesPerRange && end->batch == first->batch &&
               end->firstIndex == firstIndex + count;
             ++end) {
            count += 3;
        }
        for (; first != end; ++first) {
            first->firstIndex = firstIndex;
            first->indexCount = count;
        }
    }
}

}  // namespace

CasterIndex::CasterIndex(std::vector<glsl::CasterNode> nodes, std::size_t singleTriangles,
                         std::span<const glsl::PlacedInstance> instances, std::size_t firstMoving)
    : nodes_(std::move(nodes)), links_(nodes_.size()), instances_(instances) {
    const std::span triangles = std::span(nodes_).first(singleTriangles);
    for (glsl::CasterNode& triangle : triangles) {
        const glm::vec3 low = glm::min(triangle.a, glm::min(triangle.b, triangle.c));
        triangle.b = glm::max(triangle.a, glm::max(triangle.b, triangle.c));
        triangle.a = low;
    }
    shareRanges(triangles);

    std::vector<Bounds> stillBoxes;
    for (int node = 0; node < std::ssize(nodes_); ++node) {
        if (const int parent = nodes_[node].parent; parent >= 0) {
            links_[node].nextSibling = std::exchange(links_[parent].firstChild, node);
        } else if (std::cmp_greater_equal(nodes_[node].instance, firstMoving)) {
            movingRoots_.push_back(node);
        } else {
            stillRoots_.push_back(node);
            stillBoxes.push_back(castersOf(node).box);
        }
    }
    stillTree_ = BoxTree(stillBoxes);
}

FoundCasters CasterIndex::castersOf(int node) const {
    const glsl::CasterNode& source = nodes_[node];
    FoundCasters found{{source.a, source.b}, source.error,      source.instance,
                       source.batch,         source.firstIndex, source.indexCount};
    if (source.instance >= 0) {
        const glsl::PlacedInstance& placed = instances_[source.instance];
        found.box =
            placed.boxOnly != 0 ? Bounds{placed.low, placed.high} : transformed(found.box, placed.rows);
        found.error *= std::max(placed.scale, 1e-20F);
    }
    return found;
}

}  // namespace penumbra
