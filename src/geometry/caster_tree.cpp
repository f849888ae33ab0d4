#include "geometry/caster_tree.h"

#include <algorithm>
#include <limits>
#include <memory>
#include <tuple>

#include "base/parallel.h"
#include "geometry/caster_patch.h"

namespace penumbra {
namespace {

using casters::Node, casters::Patch, casters::rootTriangles, casters::treeLevels;

// A patch in the world: the scene's own, or one instance of a model's.
struct PlacedPatch {
    const Patch* patch = nullptr;
    int instance = -1;
    std::tuple<bool, bool, int>
        batchKey;  // whether it moves, whether it is an instance, and its cut-out material
    std::uint32_t batch = 0;
    std::vector<int> numbers;  // of its nodes, in the whole tree
};

int cutOutMaterial(const Patch& patch) {
    return patch.cutOut ? static_cast<int>(patch.meshes.front().material) : -1;
}

void addPatches(const Scene& scene, int model, std::vector<Patch>& patches) {
    const Shape& shape = model < 0 ? static_cast<const Shape&>(scene) : scene.assembly.models[model];
    std::size_t triangles = 0;
    for (const Mesh& mesh : shape.meshes) {
        if (scene.materials[mesh.material].isGlass()) {
            continue;
        }
        triangles += mesh.indexCount / 3;
        if (patches.empty() || std::to_address(patches.back().meshes.end()) != &mesh ||
            patches.back().model != model || patches.back().meshes.front().material != mesh.material ||
            triangles > rootTriangles) {
            patches.push_back({&shape, model, {&mesh, 0}, scene.materials[mesh.material].isCutOut()});
            triangles = mesh.indexCount / 3;
        }
        patches.back().meshes = {patches.back().meshes.data(), patches.back().meshes.size() + 1};
    }
}

// Leaves go into the index buffer first, so that neighbours form one range.
void appendIndices(CasterTree& tree, std::vector<Patch>& patches, bool leaves) {
    for (Patch& patch : patches) {
        for (Node& node : patch.nodes) {
            if ((node.error == 0) != leaves) {
                continue;
            }
            node.firstIndex = static_cast<std::uint32_t>(tree.indices.size());
            for (const std::uint32_t index : node.indices) {
                tree.indices.push_back(patch.firstVertex + index);
            }
        }
    }
}

// In the order of their batches. `patches` are in the order of their models.
std::vector<PlacedPatch> placePatches(const Scene& scene, const std::vector<Patch>& patches) {
    std::vector<PlacedPatch> placed;
    const auto place = [&](int model, int instance, bool moves) {
        const auto first = std::ranges::lower_bound(patches, model, {}, &Patch::model);
        for (const Patch& patch :
             std::span(first, std::ranges::upper_bound(patches, model, {}, &Patch::model))) {
            placed.push_back({&patch, instance, {moves, instance >= 0, cutOutMaterial(patch)}});
        }
    };
    place(-1, -1, false);
    for (int i = 0; i < std::ssize(scene.assembly.instances); ++i) {
        place(static_cast<int>(scene.assembly.instances[i].model), i, scene.assembly.instances[i].moves);
    }
    std::ranges::stable_sort(placed, {}, &PlacedPatch::batchKey);
    return placed;
}

void addToBatch(CasterTree& tree, PlacedPatch& placed) {
    const auto [moving, instanced, material] = placed.batchKey;
    if (const CasterTree::Batch& last = tree.batches.back();
        std::tuple(last.moving, last.instanced, last.material) != placed.batchKey) {
        tree.batches.push_back({material, instanced, moving});
    }
    placed.batch = static_cast<std::uint32_t>(tree.batches.size() - 1);
    CasterTree::Batch& batch = tree.batches.back();
    CasterTree::Range range{.instance = placed.instance};
    for (const Node& node : placed.patch->nodes) {
        if (node.error == 0) {
            ++batch.leaves;
            range.firstIndex = range.indexCount == 0 ? node.firstIndex : range.firstIndex;
            range.indexCount += node.indices.size();
            range.bounds.add(node.bounds);
        }
    }
    batch.whole.push_back(range);
}

void appendLevel(CasterTree& tree, PlacedPatch& placed, int level) {
    const Patch& patch = *placed.patch;
    placed.numbers.resize(patch.nodes.size());
    for (std::size_t i = 0; i < patch.nodes.size(); ++i) {
        const Node& node = patch.nodes[i];
        if (node.level != level) {
            continue;
        }
        placed.numbers[i] = static_cast<int>(tree.nodes.size());
        const auto corner = [&](std::size_t k) { return patch.positions[node.indices[k]]; };
        tree.nodes.push_back({.a = level == 0 ? corner(0) : node.bounds.min,
                              .firstIndex = node.firstIndex,
                              .b = level == 0 ? corner(1) : node.bounds.max,
                              .indexCount = static_cast<std::uint32_t>(node.indices.size()),
                              .c = level == 0 ? corner(2) : glm::vec3(0),
                              .error = std::min(node.error, std::numeric_limits<float>::max()),
                              .parent = node.parent < 0 ? -1 : placed.numbers[node.parent],
                              .batch = placed.batch,
                              .firstDraw = tree.batches[placed.batch].firstDraw,
                              .instance = placed.instance});
    }
}

}  // namespace

std::size_t CasterTree::Batch::indexCount() const {
    std::size_t count = 0;
    for (const Range& range : whole) {
        count += range.indexCount;
    }
    return count;
}

CasterTree buildCasterTree(const Scene& scene) {
    std::vector<Patch> patches;
    for (int model = -1; model < std::ssize(scene.assembly.models); ++model) {
        addPatches(scene, model, patches);
    }
    std::ranges::stable_sort(
        patches, {}, [](const Patch& patch) { return std::pair(patch.model, cutOutMaterial(patch)); });
    const float singleThreshold = casters::singleTriangleThreshold(scene);
    parallelFor(patches.size(), [&](std::size_t i) { buildPatch(scene, singleThreshold, patches[i]); });

    CasterTree tree;
    for (Patch& patch : patches) {
        if (!patch.cutOut && patch.model < 0) {
            patch.firstVertex = static_cast<std::uint32_t>(tree.positions.size());
            tree.positions.insert(tree.positions.end(), patch.positions.begin(), patch.positions.end());
        }
    }
    appendIndices(tree, patches, true);
    appendIndices(tree, patches, false);

    std::vector<PlacedPatch> placed = placePatches(scene, patches);
    tree.batches.resize(OPAQUE_BATCH + 1);
    for (PlacedPatch& each : placed) {
        addToBatch(tree, each);
    }
    tree.batches[OCCLUDER_BATCH].leaves = tree.batches[OPAQUE_BATCH].leaves;
    std::uint32_t draws = 0;
    for (CasterTree::Batch& batch : tree.batches) {
        batch.firstDraw = draws;
        draws += batch.instanced ? batch.leaves : 0;
    }
    for (int level = 0; level <= treeLevels; ++level) {
        for (PlacedPatch& each : placed) {
            appendLevel(tree, each, level);
        }
        tree.levelEnds.push_back(static_cast<int>(tree.nodes.size()));
    }
    return tree;
}

}  // namespace penumbra
