#include "render/probe_rays.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <span>
#include <unordered_map>

#include <glm/packing.hpp>

#include "base/parallel.h"

namespace penumbra {
namespace {

// The probes of each 2x2x2 block share out one even set of directions; a blur then puts the set together.
constexpr int directionSets = 8;

std::vector<glm::vec3> probeDirections() {
    constexpr int count = directionSets * ProbeRays::raysPerProbe;
    constexpr double goldenAngle = 2 * std::numbers::pi / (std::numbers::phi * std::numbers::phi);
    std::vector<glm::vec3> directions;
    for (int set = 0; set < directionSets; ++set) {
        for (int ray = 0; ray < ProbeRays::raysPerProbe; ++ray) {
            const double y = 1 - 2 * (ray * directionSets + set + 0.5) / count;
            const double turn =
                goldenAngle * ray + 2 * std::numbers::pi * (3 * set % directionSets + 0.3) / directionSets;
            directions.emplace_back(std::sqrt(1 - y * y) * std::cos(turn), y,
                                    std::sqrt(1 - y * y) * std::sin(turn));
        }
    }
    return directions;
}

struct CutLink {
    int lastNode = -1;  // negative when the ray left the grid
    std::uint8_t axis = 0;
    bool forward = false;
    bool front = true;
};

// Walks from node to node along the ray, as Amanatides and Woo do through voxels.
CutLink firstCut(const WallGrid& grid, glm::ivec3 node, glm::vec3 direction) {
    const glm::ivec3 count = grid.nodeCount();
    const glm::bvec3 forward = glm::greaterThan(direction, glm::vec3(0));
    const glm::ivec3 stride{1, count.x, count.x * count.y};
    const glm::vec3 interval = 1.0F / glm::max(glm::abs(direction), 1e-6F);
    glm::ivec3 stepsLeft = glm::mix(node, count - 1 - node, forward);
    glm::vec3 next = 0.5F * interval;
    for (int index = grid.nodeIndex(node);;) {
        const int sooner = next.x < next.y ? 0 : 1;
        const int axis = next[sooner] < next.z ? sooner : 2;
        if (stepsLeft[axis]-- == 0) {
            return {};
        }
        const int neighbour = forward[axis] ? index + stride[axis] : index - stride[axis];
        const std::uint8_t link = grid.links[std::min(index, neighbour)];
        if ((link & WallGrid::cutBits(axis)) != 0) {
            return {index, static_cast<std::uint8_t>(axis), forward[axis],
                    (link & WallGrid::frontBit(axis, forward[axis])) != 0};
        }
        index = neighbour;
        next[axis] += interval[axis];
    }
}

glm::ivec3 coordinatesOf(int index, glm::ivec3 count) {
    return {index % count.x, index / count.x % count.y, index / (count.x * count.y)};
}

// Each block turns the set about y by its own angle, or a small bright patch would throw streaks.
std::array<glm::vec3, ProbeRays::raysPerProbe> directionsOf(const std::vector<glm::vec3>& directions,
                                                            glm::ivec3 probe) {
    const glm::ivec3 odd = probe % 2;
    const std::size_t first =
        static_cast<std::size_t>(odd.x + 2 * odd.y + 4 * odd.z) * ProbeRays::raysPerProbe;
    const float turn = glm::dot(glm::vec3(probe / 2), {5.147F, 4.216F, 3.454F});
    const float cosine = std::cos(turn);
    const float sine = std::sin(turn);
    std::array<glm::vec3, ProbeRays::raysPerProbe> own{};
    for (std::size_t ray = 0; ray < own.size(); ++ray) {
        const glm::vec3 d = directions[first + ray];
        own[ray] = {cosine * d.x - sine * d.z, d.y, sine * d.x + cosine * d.z};
    }
    return own;
}

// For each node, the first one of its cell that it can reach by links within that cell.
std::vector<int> pocketsOf(const WallGrid& grid) {
    std::vector<int> pockets(grid.links.size());
    std::iota(pockets.begin(), pockets.end(), 0);
    const auto rootOf = [&](int node) {
        while (pockets[node] != node) {
            node = pockets[node];
        }
        return node;
    };
    const glm::ivec3 count = grid.nodeCount();
    const glm::ivec3 stride{1, count.x, count.x * count.y};
    for (int index = 0; index < static_cast<int>(pockets.size()); ++index) {
        const glm::ivec3 inCell = coordinatesOf(index, count) % WallGrid::nodesPerProbe;
        for (int axis = 0; axis < 3; ++axis) {
            if (inCell[axis] > 0 && (grid.links[index - stride[axis]] & WallGrid::cutBits(axis)) == 0) {
                const int own = rootOf(index);
                const int other = rootOf(index - stride[axis]);
                pockets[std::max(own, other)] = std::min(own, other);
            }
        }
    }
    for (int& pocket : pockets) {
        pocket = pockets[pocket];  // an earlier node, which is settled already
    }
    return pockets;
}

// Makes a patch for each side of each pocket, when a ray first meets it. A floor that runs under a wall thus
// has one patch indoors and another outdoors.
class PatchList {
public:
    PatchList(const WallGrid& grid, std::vector<glm::uvec4>& patches)
        : grid_(grid), patches_(patches), pockets_(pocketsOf(grid)) {}

    std::uint32_t numberOf(const CutLink& cut, glm::ivec3 probe) {
        const glm::ivec3 node = coordinatesOf(cut.lastNode, grid_.nodeCount());
        glm::ivec3 normal{0};
        normal[cut.axis] = cut.forward ? -1 : 1;
        const int side = 6 * pockets_[cut.lastNode] + cut.axis + (cut.forward ? 0 : 3);
        const auto [entry, isNew] = numbers_.try_emplace(side, static_cast<std::uint32_t>(patches_.size()));
        const std::uint32_t number = entry->second;
        if (isNew) {
            const glm::ivec3 linkOwner = cut.forward ? node : node - normal;
            const glm::vec4 sum =
                grid_.cells[grid_.probeIndex(linkOwner / WallGrid::nodesPerProbe)].albedoSum;
            patches_.emplace_back(cut.lastNode, glm::packSnorm4x8(glm::vec4(normal, 0)),
                                  glm::packUnorm4x8(sum / sum.w), 0);
            witnessDistances_.push_back(std::numeric_limits<float>::max());
        }
        const float distance = glm::length(glm::vec3(WallGrid::nodesPerProbe * probe + 1 - node));
        if (distance < witnessDistances_[number]) {
            witnessDistances_[number] = distance;
            patches_[number].w = grid_.probeIndex(probe);
        }
        return number;
    }

private:
    const WallGrid& grid_;
    std::vector<glm::uvec4>& patches_;
    std::vector<int> pockets_;
    std::unordered_map<int, std::uint32_t> numbers_;
    std::vector<float> witnessDistances_;
};

// A probe among back faces is inside something. If that is thin it is a wall or a column; if not, it may be a
// room whose walls face outward.
std::uint32_t burialOf(const WallGrid::Cell& cell, std::span<const CutLink> cuts) {
    const auto backFaces = std::ranges::count(cuts, false, &CutLink::front);
    const auto thin = [&](int axis) { return cell.clearance[axis] < 1 && cell.clearance[axis + 3] < 1; };
    if (thin(0) || thin(1) || thin(2)) {
        return backFaces > ProbeRays::raysPerProbe / 4 ? 2 : 0;
    }
    return backFaces > ProbeRays::raysPerProbe * 3 / 5 ? 1 : 0;
}

std::uint32_t packSurroundings(const WallGrid::Cell& cell, std::span<const CutLink> cuts) {
    std::uint32_t bits = burialOf(cell, cuts) << 30U;
    for (std::size_t i = 0; i < cell.clearance.size(); ++i) {
        // 31 stands for no wall at all.
        const long steps = cell.clearance[i] < 1 ? std::lround(30 * cell.clearance[i]) : 31;
        bits |= static_cast<std::uint32_t>(steps) << (5 * i);
    }
    return bits;
}

}  // namespace

ProbeRays::ProbeRays(const WallGrid& grid) {
    const std::vector<glm::vec3> directions = probeDirections();
    std::vector<CutLink> cuts(grid.cells.size() * raysPerProbe);
    const int slice = grid.probeCount.x * grid.probeCount.y;
    parallelFor(grid.probeCount.z, [&](std::size_t z) {
        for (std::size_t index = z * slice; index < (z + 1) * slice; ++index) {
            const glm::ivec3 probe = coordinatesOf(static_cast<int>(index), grid.probeCount);
            const auto own = directionsOf(directions, probe);
            for (int ray = 0; ray < raysPerProbe; ++ray) {
                cuts[index * raysPerProbe + ray] =
                    firstCut(grid, WallGrid::nodesPerProbe * probe + 1, own[ray]);
            }
        }
    });

    PatchList patchList(grid, patches);
    rays.reserve(cuts.size());
    for (std::size_t index = 0; index < grid.cells.size(); ++index) {
        const glm::ivec3 probe = coordinatesOf(static_cast<int>(index), grid.probeCount);
        const auto own = directionsOf(directions, probe);
        for (int ray = 0; ray < raysPerProbe; ++ray) {
            const CutLink& cut = cuts[index * raysPerProbe + ray];
            rays.emplace_back(cut.lastNode < 0 ? sky : patchList.numberOf(cut, probe),
                              glm::packSnorm4x8({own[ray], 0}));
        }
        surroundings.push_back(
            packSurroundings(grid.cells[index], std::span(cuts).subspan(index * raysPerProbe, raysPerProbe)));
    }
}

}  // namespace penumbra
