#include "render/wall_grid.h"

#include <algorithm>
#include <cmath>

#include "rays/ray_cost.h"
#include "scene/subject_bounds.h"

namespace penumbra {
namespace {

constexpr int probeBudget = 36000;
constexpr float affordableRayCost = 150;  // dearer rays get fewer probes
constexpr float maxProbesAlongSide = 120;
constexpr float marginProbes = 1.63F;  // odd, so that walls at round numbers do not pass through nodes

int productOf(glm::ivec3 count) {
    return count.x * count.y * count.z;
}

void layOutProbes(WallGrid& grid, const Bounds& box, float spacing) {
    grid.probeSpacing = spacing;
    grid.firstProbe = box.min - marginProbes * spacing;
    grid.probeCount = glm::ivec3(box.extent() / spacing + 2 * marginProbes) + 2;
}

// As fine as the budget allows.
void chooseProbes(WallGrid& grid, const Scene& scene) {
    const bool hasSize = !scene.bounds.empty() && scene.bounds.diagonal() > 0;
    const Bounds box = hasSize ? subjectBounds(scene) : Bounds{glm::vec3(-1), glm::vec3(1)};
    const float longest = std::max({box.extent().x, box.extent().y, box.extent().z});
    layOutProbes(grid, box, longest / maxProbesAlongSide);
    const float affordable =
        probeBudget * affordableRayCost / std::max(rayCost(scene, box), affordableRayCost);
    while (static_cast<float>(productOf(grid.probeCount)) > affordable && grid.probeSpacing < longest) {
        layOutProbes(grid, box, 1.03F * grid.probeSpacing);
    }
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

// Follows one line of the lattice from its first node. Returns the sum of the albedos met, and their count.
glm::vec4 cutLinks(WallGrid& grid, const RayScene& rays, glm::ivec3 node, int axis) {
    // Surfaces nearer together than this fraction of a link count as one, which bounds the work.
    constexpr float resolution = 1.0F / 16;
    Ray ray{.origin = grid.positionOf(node),
            .direction = {0, 0, 0},
            .maxDistance = grid.nodeCount()[axis] - resolution};
    ray.direction[axis] = grid.nodeSpacing();
    glm::vec4 albedoSum{0};
    for (SurfacePoint surface = rays.firstHit(ray); !surface.isSky(); surface = rays.firstHit(ray)) {
        const float depth = surface.hit.distance;
        node[axis] = static_cast<int>(depth);
        grid.links[grid.nodeIndex(node)] |= 1U << axis;
        albedoSum += glm::vec4(rays.albedoAt(surface.hit), 1);
        if (!surface.cutOut) {
            limitClearance(grid, node, axis, depth);
        }
        ray.minDistance = std::min(depth + resolution, std::floor(depth) + 1);
    }
    return albedoSum;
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

WallGrid::WallGrid(const Scene& scene, const RayScene& rays) {
    chooseProbes(*this, scene);
    links.resize(productOf(nodeCount()));
    cells.resize(productOf(probeCount));
    glm::vec4 sum{0.5F, 0.5F, 0.5F, 1};  // grey, for a scene that cuts no link
    for (int axis = 0; axis < 3; ++axis) {
        const int u = (axis + 1) % 3;
        const int v = (axis + 2) % 3;
        for (glm::ivec3 node{0}; node[v] < nodeCount()[v]; ++node[v]) {
            for (node[u] = 0; node[u] < nodeCount()[u]; ++node[u]) {
                sum += cutLinks(*this, rays, node, axis);
            }
        }
    }
    shieldCorners(*this);
    meanAlbedo = sum / sum.w;
}

}  // namespace penumbra
