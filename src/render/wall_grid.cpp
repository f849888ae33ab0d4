#include "render/wall_grid.h"

#include <algorithm>
#include <cmath>

#include <glm/exponential.hpp>

#include "settings/find_views.h"

namespace penumbra {
namespace {

constexpr int probeBudget = 36000;
constexpr float maxProbesAlongSide = 120;
constexpr float marginProbes = 1.63F;  // odd, so that walls at round numbers do not pass through nodes
constexpr double lineTestBudget = 6e7;

using NodeTriangle = std::array<glm::dvec3, 3>;  // in units of nodes

int productOf(glm::ivec3 count) {
    return count.x * count.y * count.z;
}

void layOutProbes(WallGrid& grid, const Bounds& box, float spacing) {
    grid.probeSpacing = spacing;
    grid.firstProbe = box.min - marginProbes * spacing;
    grid.probeCount = glm::ivec3(box.extent() / spacing + 2 * marginProbes) + 2;
}

NodeTriangle nodeTriangle(const WallGrid& grid, const Scene& scene, std::size_t firstIndex) {
    const double nodesPerUnit = double{WallGrid::nodesPerProbe} / grid.probeSpacing;
    NodeTriangle triangle;
    for (std::size_t k = 0; k < 3; ++k) {
        triangle[k] = glm::dvec3(scene.vertices[scene.indices[firstIndex + k]].position - grid.firstProbe) *
                          nodesPerUnit +
                      1.0;
    }
    return triangle;
}

// The first and last node within the triangle's bounds and the grid.
std::array<glm::ivec3, 2> nodeRange(const WallGrid& grid, const NodeTriangle& t) {
    const glm::dvec3 count = grid.nodeCount();
    return {glm::clamp(glm::ceil(glm::min(t[0], glm::min(t[1], t[2]))), glm::dvec3(0), count),
            glm::clamp(glm::floor(glm::max(t[0], glm::max(t[1], t[2]))), glm::dvec3(-1), count - 1.0)};
}

double lineTests(const WallGrid& grid, const Scene& scene) {
    double tests = 0;
    for (std::size_t i = 0; i + 2 < scene.indices.size(); i += 3) {
        const auto [first, last] = nodeRange(grid, nodeTriangle(grid, scene, i));
        const glm::dvec3 span = glm::max(last - first + 1, 0);
        tests += span.x * span.y + span.y * span.z + span.z * span.x;
    }
    return tests;
}

// As fine as the budgets allow. The second is met only by a heap of huge triangles.
void chooseProbes(WallGrid& grid, const Scene& scene) {
    const bool hasSize = !scene.bounds.empty() && scene.bounds.diagonal() > 0;
    const Bounds box = hasSize ? subjectBounds(scene) : Bounds{glm::vec3(-1), glm::vec3(1)};
    const float longest = std::max({box.extent().x, box.extent().y, box.extent().z});
    layOutProbes(grid, box, longest / maxProbesAlongSide);
    while (productOf(grid.probeCount) > probeBudget) {
        layOutProbes(grid, box, 1.03F * grid.probeSpacing);
    }
    while (grid.probeSpacing < longest && lineTests(grid, scene) > lineTestBudget) {
        layOutProbes(grid, box, 2 * grid.probeSpacing);
    }
}

// Linear colour, and alpha.
glm::vec4 albedoAt(const Scene& scene, const Material& material, std::size_t firstIndex, glm::vec3 weights) {
    glm::vec2 uv{0};
    glm::vec3 tint{0};
    for (int k = 0; k < 3; ++k) {
        const Vertex& vertex = scene.vertices[scene.indices[firstIndex + k]];
        uv += weights[k] * vertex.uv;
        tint += weights[k] * glm::vec3(vertex.color) / 255.0F;
    }
    glm::vec4 texel{1};
    if (material.texture >= 0 && std::isfinite(uv.x + uv.y)) {
        const ColorImage& image = scene.textures[material.texture].image;
        const glm::ivec2 at = glm::min(glm::ivec2(glm::fract(uv) * glm::vec2(image.size)), image.size - 1);
        texel = glm::vec4(image.at(at.x, at.y)) / 255.0F;
    }
    return {material.baseColor * tint * glm::pow(glm::vec3(texel), glm::vec3(2.2F)), texel.w};
}

// A surface crosses the line through `node` at `depth` along the axis: tell the probes on either side.
void limitClearance(WallGrid& grid, glm::ivec3 node, int axis, double depth) {
    constexpr int stride = WallGrid::nodesPerProbe;
    if (node[(axis + 1) % 3] % stride != 1 || node[(axis + 2) % 3] % stride != 1) {
        return;
    }
    const double along = (depth - 1) / stride;
    glm::ivec3 probe = node / stride;
    for (const int side : {0, 1}) {
        probe[axis] = static_cast<int>(std::floor(along)) + side;
        if (probe[axis] >= 0 && probe[axis] < grid.probeCount[axis]) {
            float& clearance = grid.cells[grid.probeIndex(probe)].clearance[axis + 3 * side];
            clearance = std::min(clearance, static_cast<float>(std::abs(along - probe[axis])));
        }
    }
}

// Finds where the lattice's lines along each axis pierce one triangle.
void cutLinks(WallGrid& grid, const Scene& scene, const Material& material, std::size_t firstIndex) {
    const NodeTriangle t = nodeTriangle(grid, scene, firstIndex);
    const auto [first, last] = nodeRange(grid, t);
    const glm::dvec3 normal = glm::cross(t[1] - t[0], t[2] - t[0]);
    for (int axis = 0; axis < 3; ++axis) {
        const int u = (axis + 1) % 3;
        const int v = (axis + 2) % 3;
        glm::ivec3 node{0};
        const auto weight = [&](int a, int b) {
            return glm::cross(t[a] - glm::dvec3(node), t[b] - glm::dvec3(node))[axis] / normal[axis];
        };
        for (node[v] = first[v]; node[v] <= last[v] && normal[axis] != 0; ++node[v]) {
            for (node[u] = first[u]; node[u] <= last[u]; ++node[u]) {
                const glm::dvec3 weights{weight(1, 2), weight(2, 0), weight(0, 1)};
                const double depth = glm::dot(weights, {t[0][axis], t[1][axis], t[2][axis]});
                if (!(std::min({weights.x, weights.y, weights.z}) > -1e-6 && depth >= 0 &&
                      depth < grid.nodeCount()[axis])) {
                    continue;
                }
                const glm::vec4 albedo = albedoAt(scene, material, firstIndex, weights);
                if (material.isCutOut() && albedo.w < material.alphaCutoff) {
                    continue;
                }
                node[axis] = static_cast<int>(depth);
                grid.links[grid.nodeIndex(node)] |= WallGrid::frontBit(axis, normal[axis] < 0);
                grid.cells[grid.probeIndex(node / WallGrid::nodesPerProbe)].albedoSum +=
                    glm::vec4(glm::vec3(albedo), 1);
                if (!material.isCutOut()) {
                    limitClearance(grid, node, axis, depth);
                }
            }
        }
    }
}

// A probe diagonally outside a room's corner meets no wall along its own axes, yet must not light that
// corner. It takes the clearance of its neighbour, which does meet one.
void shieldCorner(WallGrid& grid, const std::vector<WallGrid::Cell>& before, glm::ivec3 inside) {
    const auto& clearance = before[grid.probeIndex(inside)].clearance;
    glm::ivec3 outward{0};
    for (int axis = 0; axis < 3; ++axis) {
        if (clearance[axis] < 1 && clearance[axis + 3] < 1) {
            return;  // too narrow for a room
        }
        outward[axis] = static_cast<int>(clearance[axis] < 1) - static_cast<int>(clearance[axis + 3] < 1);
    }
    for (const glm::ivec3 diagonal : {glm::ivec3(1, 1, 0), {0, 1, 1}, {1, 0, 1}, {1, 1, 1}}) {
        const glm::ivec3 offset = diagonal * outward;
        if (glm::abs(offset) == diagonal) {
            const int axis = diagonal.x == 1 ? 0 : 1;
            const int inward = outward[axis] > 0 ? axis + 3 : axis;
            glm::ivec3 neighbour = inside;
            neighbour[axis] += outward[axis];
            float& own = grid.cells[grid.probeIndex(inside + offset)].clearance[inward];
            own = std::min(own, before[grid.probeIndex(neighbour)].clearance[inward]);
        }
    }
}

void shieldCorners(WallGrid& grid) {
    const std::vector<WallGrid::Cell> before = grid.cells;
    for (int z = 1; z + 1 < grid.probeCount.z; ++z) {
        for (int y = 1; y + 1 < grid.probeCount.y; ++y) {
            for (int x = 1; x + 1 < grid.probeCount.x; ++x) {
                shieldCorner(grid, before, {x, y, z});
            }
        }
    }
}

}  // namespace

WallGrid::WallGrid(const Scene& scene) {
    chooseProbes(*this, scene);
    links.resize(productOf(nodeCount()));
    cells.resize(productOf(probeCount));
    for (const Mesh& mesh : scene.meshes) {
        for (std::size_t i = 0; i + 2 < mesh.indexCount; i += 3) {
            cutLinks(*this, scene, scene.materials[mesh.material], mesh.firstIndex + i);
        }
    }
    shieldCorners(*this);
    glm::vec4 sum{0.5F, 0.5F, 0.5F, 1};  // grey, for a scene that cuts no link
    for (const Cell& cell : cells) {
        sum += cell.albedoSum;
    }
    meanAlbedo = sum / sum.w;
}

}  // namespace penumbra
