#include "geometry/simplify.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>
#include <utility>

#include <meshoptimizer.h>
#include <glm/geometric.hpp>

namespace penumbra::casters {
namespace {

// A copy has this fraction of the triangles, if its border allows.
constexpr double simplifiedFraction = 0.33;
// These three are fractions of the mesh's size. The error spent on a target that the border puts out of reach
// would leave the copy unused, so a fine mesh first gets what costs next to nothing.
constexpr float slightError = 0.001F;
constexpr float maxError = 0.01F;
constexpr float maxCrackWidth = 0.0001F;
// A copy that loses more of its area than this has lost bars or wires, whatever its error says.
constexpr float maxAreaLoss = 0.03F;
constexpr float areaRounding = 1e-5F;

// The simplifier's time goes with the vertices that it is given, so it gets only those in use.
struct CompactMesh {
    Indices indices;
    std::vector<glm::vec3> positions;
    Indices originalOf;
    float size = 0;
};

CompactMesh compact(const Indices& indices, std::span<const glm::vec3> positions) {
    CompactMesh mesh{indices};
    std::vector<int> localOf(positions.size(), -1);
    for (std::uint32_t& index : mesh.indices) {
        if (localOf[index] < 0) {
            localOf[index] = static_cast<int>(mesh.positions.size());
            mesh.originalOf.push_back(index);
            mesh.positions.push_back(positions[index]);
        }
        index = localOf[index];
    }
    mesh.size = meshopt_simplifyScale(&mesh.positions[0].x, mesh.positions.size(), sizeof(glm::vec3));
    return mesh;
}

float areaOf(const Indices& indices, std::span<const glm::vec3> positions) {
    float area = 0;
    for (std::size_t i = 0; i < indices.size(); i += 3) {
        const glm::vec3 corner = positions[indices[i]];
        area += 0.5F * glm::length(glm::cross(positions[indices[i + 1]] - corner,
                                              positions[indices[i + 2]] - corner));
    }
    return area;
}

using Edge = std::pair<std::uint32_t, std::uint32_t>;

// Those with a triangle on one side only, sorted.
std::vector<Edge> openEdgesOf(const Indices& indices) {
    std::vector<Edge> forward;
    std::vector<Edge> backward;
    for (std::size_t i = 0; i < indices.size(); ++i) {
        const std::uint32_t next = indices[i % 3 == 2 ? i - 2 : i + 1];
        forward.emplace_back(indices[i], next);
        backward.emplace_back(next, indices[i]);
    }
    std::ranges::sort(forward);
    std::ranges::sort(backward);
    std::vector<Edge> open;
    std::ranges::set_difference(forward, backward, std::back_inserter(open));
    return open;
}

// A T-junction is a hole with three sides and no area. Left open, it would be kept as part of the border.
void fillTJunctions(CompactMesh& mesh) {
    const std::vector<Edge> open = openEdgesOf(mesh.indices);
    for (const auto& [start, middle] : open) {
        for (auto next = std::ranges::lower_bound(open, Edge(middle, 0));
             next != open.end() && next->first == middle; ++next) {
            const std::uint32_t end = next->second;
            const glm::vec3 before = mesh.positions[middle] - mesh.positions[start];
            const glm::vec3 after = mesh.positions[end] - mesh.positions[middle];
            const float width = glm::length(glm::cross(before, after)) / glm::length(before + after);
            if (glm::dot(before, after) > 0 && width < maxCrackWidth * mesh.size &&
                std::ranges::binary_search(open, Edge(end, start))) {
                mesh.indices.insert(mesh.indices.end(), {end, middle, start});
            }
        }
    }
}

std::optional<SimplifiedCopy> attempt(const CompactMesh& mesh, std::size_t targetIndices, float errorLimit,
                                      std::size_t maxIndices) {
    SimplifiedCopy copy{Indices(mesh.indices.size())};
    copy.indices.resize(meshopt_simplify(copy.indices.data(), mesh.indices.data(), mesh.indices.size(),
                                         &mesh.positions[0].x, mesh.positions.size(), sizeof(glm::vec3),
                                         targetIndices, errorLimit, meshopt_SimplifyLockBorder, &copy.error));
    const float area = areaOf(mesh.indices, mesh.positions);
    const float gainedArea = areaOf(copy.indices, mesh.positions) - area;
    if (copy.indices.size() > maxIndices || gainedArea <= -maxAreaLoss * area) {
        return std::nullopt;
    }
    meshopt_optimizeVertexCacheFifo(copy.indices.data(), copy.indices.data(), copy.indices.size(),
                                    mesh.positions.size(), 16);
    for (std::uint32_t& index : copy.indices) {
        index = mesh.originalOf[index];
    }
    // The simplifier's error is a distance from planes, so it is blind to a hole's rim moving within a sheet.
    // A copy that gains area may have closed a hole of that area, on both sides of the sheet.
    const float closedRadius =
        std::sqrt(std::max(gainedArea - areaRounding * area, 0.0F) / (2 * std::numbers::pi_v<float>));
    copy.error = std::max(copy.error * mesh.size, closedRadius);
    return copy;
}

}  // namespace

std::optional<SimplifiedCopy> simplified(const Indices& indices, std::span<const glm::vec3> positions) {
    CompactMesh mesh = compact(indices, positions);
    fillTJunctions(mesh);
    const std::size_t worthKeeping = 3 * indices.size() / 4;
    const auto target = static_cast<std::size_t>(simplifiedFraction * static_cast<double>(indices.size()));
    const std::optional<SimplifiedCopy> slight = attempt(mesh, 0, slightError, worthKeeping);
    return slight ? slight : attempt(mesh, target, maxError, worthKeeping);
}

}  // namespace penumbra::casters
