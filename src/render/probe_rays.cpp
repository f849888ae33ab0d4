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

struct ProbeHit {
    int node = -1;  // one just off the surface, on the probe's side; negative when the ray left the grid
    std::uint32_t albedo = 0;
    std::uint8_t axis = 0;  // the nearest to the normal
    bool facesForward = false;
    bool front = true;
};

ProbeHit traceFromProbe(const WallGrid& grid, const RayScene& rays, glm::ivec3 probeNode,
                        glm::vec3 direction) {
    const Ray ray{grid.positionOf(probeNode), direction * grid.nodeSpacing()};
    const SurfacePoint surface = rays.firstHit(ray);
    const glm::vec3 end = glm::vec3(probeNode) + direction * surface.hit.distance;
    if (surface.isSky() || end != glm::clamp(end, glm::vec3(0), glm::vec3(grid.nodeCount() - 1))) {
        return {};
    }
    // The nearest node may be behind this wall or the next, so step back along the ray until one is in sight.
    glm::ivec3 node = probeNode;
    for (float back = 0.6F; back < surface.hit.distance; back *= 2) {
        const glm::ivec3 candidate = glm::round(end - back * direction);
        const glm::vec3 from = ray.origin + ray.direction * (surface.hit.distance - back);
        if (rays.firstHit({from, grid.positionOf(candidate) - from, 0, 1.01F}).isSky()) {
            node = candidate;
            break;
        }
    }
    const glm::vec3 size = glm::abs(surface.normal);
    const int wider = size.x > size.y ? 0 : 1;
    const int axis = size[wider] > size.z ? wider : 2;
    return {grid.nodeIndex(node), glm::packUnorm4x8({rays.albedoAt(surface.hit), 1}),
            static_cast<std::uint8_t>(axis), surface.normal[axis] > 0, surface.hit.front};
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
            if (inCell[axis] > 0 && (grid.links[index - stride[axis]] & (1U << axis)) == 0) {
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

    std::uint32_t numberOf(const ProbeHit& hit, glm::ivec3 probe) {
        const glm::ivec3 node = coordinatesOf(hit.node, grid_.nodeCount());
        const int side = 6 * pockets_[hit.node] + hit.axis + (hit.facesForward ? 3 : 0);
        const auto [entry, isNew] = numbers_.try_emplace(side, static_cast<std::uint32_t>(patches_.size()));
        const std::uint32_t number = entry->second;
        if (isNew) {
            glm::vec4 normal{0};
            normal[hit.axis] = hit.facesForward ? 1 : -1;
            patches_.emplace_back(hit.node, glm::packSnorm4x8(normal), 0, 0);
            witnessDistances_.push_back(std::numeric_limits<float>::max());
            albedoSums_.emplace_back(0);
        }
        albedoSums_[number] += glm::unpackUnorm4x8(hit.albedo);
        patches_[number].z = glm::packUnorm4x8(albedoSums_[number] / albedoSums_[number].w);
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
    std::vector<glm::vec4> albedoSums_;
};

// A probe among back faces is inside something. If that is thin it is a wall or a column; if not, it may be a
// room whose walls face outward.
std::uint32_t burialOf(const WallGrid::Cell& cell, std::span<const ProbeHit> hits) {
    const auto backFaces = std::ranges::count(hits, false, &ProbeHit::front);
    const auto thin = [&](int axis) { return cell.clearance[axis] < 1 && cell.clearance[axis + 3] < 1; };
    if (thin(0) || thin(1) || thin(2)) {
        return backFaces > ProbeRays::raysPerProbe / 4 ? 2 : 0;
    }
    return backFaces > ProbeRays::raysPerProbe * 3 / 5 ? 1 : 0;
}

std::uint32_t packSurroundings(const WallGrid::Cell& cell, std::span<const ProbeHit> hits) {
    std::uint32_t bits = burialOf(cell, hits) << 30U;
    for (std::size_t i = 0; i < cell.clearance.size(); ++i) {
        // 31 stands for no wall at all.
        const long steps = cell.clearance[i] < 1 ? std::lround(30 * cell.clearance[i]) : 31;
        bits |= static_cast<std::uint32_t>(steps) << (5 * i);
    }
    return bits;
}

}  // namespace

ProbeRays::ProbeRays(const WallGrid& grid, const RayScene& scene) {
    const std::vector<glm::vec3> directions = probeDirections();
    std::vector<ProbeHit> hits(grid.cells.size() * raysPerProbe);
    const int slice = grid.probeCount.x * grid.probeCount.y;
    parallelFor(grid.probeCount.z, [&](std::size_t z) {
        for (std::size_t index = z * slice; index < (z + 1) * slice; ++index) {
            const glm::ivec3 probe = coordinatesOf(static_cast<int>(index), grid.probeCount);
            const auto own = directionsOf(directions, probe);
            for (int ray = 0; ray < raysPerProbe; ++ray) {
                hits[index * raysPerProbe + ray] =
                    traceFromProbe(grid, scene, WallGrid::nodesPerProbe * probe + 1, own[ray]);
            }
        }
    });

    PatchList patchList(grid, patches);
    rays.reserve(hits.size());
    for (std::size_t index = 0; index < grid.cells.size(); ++index) {
        const glm::ivec3 probe = coordinatesOf(static_cast<int>(index), grid.probeCount);
        const auto own = directionsOf(directions, probe);
        for (int ray = 0; ray < raysPerProbe; ++ray) {
            const ProbeHit& hit = hits[index * raysPerProbe + ray];
            rays.emplace_back(hit.node < 0 ? sky : patchList.numberOf(hit, probe),
                              glm::packSnorm4x8({own[ray], 0}));
        }
        surroundings.push_back(
            packSurroundings(grid.cells[index], std::span(hits).subspan(index * raysPerProbe, raysPerProbe)));
    }
}

}  // namespace penumbra
