#include "scene/gltf_nodes.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include <fmt/format.h>
#include <glm/ext/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "base/error.h"
#include "scene/gltf_census.h"

namespace penumbra::gltf {
namespace {

const glm::dvec4 noTranslation(0);
const glm::dvec4 noRotation(0, 0, 0, 1);
const glm::dvec4 noScale(1);

bool isGiven(const std::vector<double>& numbers, std::size_t count) {
    if (!numbers.empty() && numbers.size() != count) {
        failAsDamaged(fmt::format("a node's transform has {} numbers in place of {}", numbers.size(), count));
    }
    return !numbers.empty();
}

glm::dvec4 partOr(const std::vector<double>& numbers, int count, glm::dvec4 value) {
    for (int i = 0; isGiven(numbers, count) && i < count; ++i) {
        value[i] = numbers[i];
    }
    return value;
}

glm::dmat4 parentFromNode(const tinygltf::Node& node) {
    if (isGiven(node.matrix, 16)) {
        return glm::make_mat4(node.matrix.data());
    }
    return composeTransform(partOr(node.translation, 3, noTranslation), partOr(node.rotation, 4, noRotation),
                            partOr(node.scale, 3, noScale));
}

// An animated node should have no matrix, but some exporters give it one.
void appendTransform(const tinygltf::Node& node, std::vector<double>& values) {
    glm::dvec3 translation = partOr(node.translation, 3, noTranslation);
    glm::dvec4 rotation = partOr(node.rotation, 4, noRotation);
    glm::dvec3 scale = partOr(node.scale, 3, noScale);
    if (isGiven(node.matrix, 16)) {
        const glm::dmat4 matrix = parentFromNode(node);
        glm::dmat3 axes(matrix);
        const double mirror = glm::determinant(axes) < 0 ? -1 : 1;
        for (int axis = 0; axis < 3; ++axis) {
            scale[axis] = mirror * glm::length(axes[axis]);
            axes[axis] /= scale[axis] != 0 ? scale[axis] : 1;
        }
        const glm::dquat turn = glm::quat_cast(axes);
        translation = matrix[3];
        rotation = {turn.x, turn.y, turn.z, turn.w};
    }
    values.insert(values.end(), {translation.x, translation.y, translation.z, rotation.x, rotation.y,
                                 rotation.z, rotation.w, scale.x, scale.y, scale.z});
}

std::vector<int> nodesWithoutParents(const tinygltf::Model& model) {
    std::vector<int> roots(model.nodes.size());
    std::iota(roots.begin(), roots.end(), 0);
    for (const tinygltf::Node& node : model.nodes) {
        for (const int child : node.children) {
            element(model.nodes, child, "node");
            roots[child] = -1;
        }
    }
    std::erase(roots, -1);
    return roots;
}

void placeContents(const tinygltf::Model& model, const PlacedNode& placed, Hierarchy& hierarchy) {
    const tinygltf::Node& node = model.nodes[placed.node];
    if (node.extensions.contains("KHR_lights_punctual")) {
        hierarchy.lights.push_back(placed);
    }
    if (node.camera >= 0 && node.camera < std::ssize(model.cameras)) {
        hierarchy.cameras.push_back(placed);
    }
    if (node.mesh >= 0) {
        const MeshCopies instances(model, node);
        for (std::size_t i = 0; i < instances.size(); ++i) {
            hierarchy.copiesOfMesh[node.mesh].push_back(
                {placed.node, {placed.place.node, placed.place.offset * instances.nodeFromInstance(i)}});
        }
    }
}

bool isVisible(const tinygltf::Node& node) {
    const tinygltf::Value& visible = member(extension(node.extensions, "KHR_node_visibility"), "visible");
    return !visible.IsBool() || visible.Get<bool>();
}

// Nodes that are not `inScene` are placed once, and only in case they are joints.
void walk(const tinygltf::Model& model, const std::vector<int>& roots, bool inScene, Hierarchy& hierarchy,
          Rig& rig) {
    struct Pending {
        PlacedNode placed;  // with its parent's place
        bool shown = false;
    };
    std::vector<Pending> pending;
    std::ranges::transform(roots, std::back_inserter(pending), [&](int root) {
        return Pending{{root}, inScene};
    });
    while (!pending.empty()) {
        auto [placed, shown] = pending.back();
        pending.pop_back();
        if (!inScene && hierarchy.places[placed.node]) {
            continue;
        }
        const tinygltf::Node& node = model.nodes[placed.node];
        if (const std::optional<std::size_t> firstValue = hierarchy.firstValues[placed.node]) {
            rig.nodes.push_back({placed.place, *firstValue});
            placed.place = {.node = static_cast<int>(rig.nodes.size() - 1)};
        } else {
            placed.place.offset *= parentFromNode(node);
        }
        hierarchy.places[placed.node] = placed.place;
        shown = shown && isVisible(node);
        if (shown) {
            placeContents(model, placed, hierarchy);
        }
        for (const int child : node.children) {
            pending.push_back({{child, placed.place}, shown});
        }
    }
}

}  // namespace

Hierarchy placeNodes(const tinygltf::Model& model, Rig& rig) {
    const std::vector<int> roots =
        model.scenes.empty() ? nodesWithoutParents(model)
                             : element(model.scenes, std::max(model.defaultScene, 0), "scene").nodes;
    requireWithinLimits(model, roots);
    Hierarchy hierarchy;
    hierarchy.copiesOfMesh.resize(model.meshes.size());
    hierarchy.places.resize(model.nodes.size());
    hierarchy.firstValues.resize(model.nodes.size());
    for (const tinygltf::Animation& animation : model.animations) {
        for (const tinygltf::AnimationChannel& channel : animation.channels) {
            const int node = channel.target_node;  // reading the clip reports a bad one
            if (node >= 0 && node < std::ssize(model.nodes) && channel.target_path != "weights" &&
                !hierarchy.firstValues[node]) {
                hierarchy.firstValues[node] = rig.values.size();
                appendTransform(model.nodes[node], rig.values);
            }
        }
    }
    walk(model, roots, true, hierarchy, rig);
    walk(model, nodesWithoutParents(model), false, hierarchy, rig);
    return hierarchy;
}

}  // namespace penumbra::gltf
