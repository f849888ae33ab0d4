#include "scene/gltf_nodes.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include <fmt/format.h>
#include <glm/ext/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "base/error.h"
#include "scene/gltf_accessor.h"
#include "scene/scene_limits.h"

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

// The copies of a node's mesh: one, or those of EXT_mesh_gpu_instancing.
class Instances {
public:
    Instances(const tinygltf::Model& model, const tinygltf::Node& node) {
        const tinygltf::Value attributes =
            member(extension(node.extensions, "EXT_mesh_gpu_instancing"), "attributes");
        const auto read = [&](std::optional<Accessor>& accessor, const char* name, int components) {
            if (member(attributes, name).IsNumber()) {
                count_ = accessor.emplace(model, attributes.Get(name).GetNumberAsInt(), components).size();
            }
        };
        read(translation_, "TRANSLATION", 3);
        read(rotation_, "ROTATION", 4);
        read(scale_, "SCALE", 3);
    }

    std::size_t size() const { return count_; }
    glm::dmat4 nodeFromInstance(std::size_t i) const {
        return composeTransform(translation_ ? translation_->at(i) : noTranslation,
                                rotation_ ? rotation_->at(i) : noRotation, scale_ ? scale_->at(i) : noScale);
    }

private:
    std::optional<Accessor> translation_;
    std::optional<Accessor> rotation_;
    std::optional<Accessor> scale_;
    std::size_t count_ = 1;
};

// In doubles, since a few nodes that share children can stand for more copies than an integer holds.
struct Subtree {
    double triangles = 0;
    double nodes = 0;
    int depth = 0;

    void add(const Subtree& child) {
        triangles += child.triangles;
        nodes += child.nodes;
        depth = std::max(depth, child.depth);
    }
};

// Counts what a hierarchy would expand to, visiting each node once.
class Census {
public:
    explicit Census(const tinygltf::Model& model)
        : model_(model), entered_(model.nodes.size()), counted_(model.nodes.size()) {
        for (const tinygltf::Mesh& mesh : model.meshes) {
            double& triangles = meshTriangles_.emplace_back(0);
            for (const tinygltf::Primitive& primitive : mesh.primitives) {
                triangles += static_cast<double>(triangleCount(model, primitive));
            }
        }
    }

    Subtree count(int index, int depth) {
        const tinygltf::Node& node = element(model_.nodes, index, "node");
        std::optional<Subtree>& known = counted_[index];
        if (depth + (known ? known->depth : 1) > limits::nodeDepth) {
            throw Error(fmt::format("its nodes are nested deeper than the limit of {}; flatten the hierarchy",
                                    limits::nodeDepth));
        }
        if (known) {
            return *known;
        }
        if (entered_[index]) {
            failAsDamaged(fmt::format("its nodes form a cycle: node {} is its own ancestor", index));
        }
        entered_[index] = true;
        Subtree subtree = ownPart(node);
        for (const int child : node.children) {
            subtree.add(count(child, depth + 1));
        }
        ++subtree.depth;
        return known.emplace(subtree);
    }

private:
    Subtree ownPart(const tinygltf::Node& node) const {
        if (node.mesh < 0) {
            return {.nodes = 1};
        }
        const auto copies = static_cast<double>(Instances(model_, node).size());
        return {.triangles = copies * element(meshTriangles_, node.mesh, "mesh"),
                .nodes = std::max(copies, 1.0)};
    }

    const tinygltf::Model& model_;
    std::vector<double> meshTriangles_;
    std::vector<bool> entered_;
    std::vector<std::optional<Subtree>> counted_;
};

std::vector<int> nodesWithoutParents(const tinygltf::Model& model) {
    std::vector<int> roots(model.nodes.size());
    std::iota(roots.begin(), roots.end(), 0);
    for (const tinygltf::Node& node : model.nodes) {
        for (const int child : node.children) {
            roots[child] = -1;
        }
    }
    std::erase(roots, -1);
    return roots;
}

std::vector<int> checkedRoots(const tinygltf::Model& model) {
    Census census(model);
    for (int node = 0; node < std::ssize(model.nodes); ++node) {
        census.count(node, 0);  // a cycle has no root to be reached from
    }
    std::vector<int> roots = model.scenes.empty()
                                 ? nodesWithoutParents(model)
                                 : element(model.scenes, std::max(model.defaultScene, 0), "scene").nodes;
    Subtree whole;
    for (const int root : roots) {
        whole.add(census.count(root, 0));
    }
    if (whole.triangles > limits::triangles) {
        throw Error(fmt::format("it has {:.10g} triangles after instancing, and the limit is {}; simplify it",
                                whole.triangles, limits::triangles));
    }
    if (whole.nodes > limits::placedNodes) {
        throw Error(fmt::format("it has {:.10g} nodes after instancing, and the limit is {}; merge some",
                                whole.nodes, limits::placedNodes));
    }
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
        const Instances instances(model, node);
        for (std::size_t i = 0; i < instances.size(); ++i) {
            hierarchy.copiesOfMesh[node.mesh].push_back(
                {placed.node, {placed.place.node, placed.place.offset * instances.nodeFromInstance(i)}});
        }
    }
}

// Nodes that are not `shown` are placed once, and only in case they are joints.
void walk(const tinygltf::Model& model, const std::vector<int>& roots, bool shown, Hierarchy& hierarchy,
          Rig& rig) {
    std::vector<PlacedNode> pending;  // each with its parent's place
    std::ranges::transform(roots, std::back_inserter(pending), [](int root) { return PlacedNode{root}; });
    while (!pending.empty()) {
        PlacedNode placed = pending.back();
        pending.pop_back();
        if (!shown && hierarchy.places[placed.node]) {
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
        if (shown) {
            placeContents(model, placed, hierarchy);
        }
        for (const int child : node.children) {
            pending.push_back({child, placed.place});
        }
    }
}

}  // namespace

std::size_t triangleCount(const tinygltf::Model& model, const tinygltf::Primitive& primitive) {
    const auto positions = primitive.attributes.find("POSITION");
    if (positions == primitive.attributes.end() ||
        (primitive.mode >= 0 && primitive.mode < TINYGLTF_MODE_TRIANGLES)) {
        return 0;
    }
    if (primitive.mode > TINYGLTF_MODE_TRIANGLE_FAN) {
        failAsDamaged(fmt::format("{} is not a primitive mode of glTF", primitive.mode));
    }
    const std::size_t corners =
        Accessor(model, primitive.indices >= 0 ? primitive.indices : positions->second, 1).size();
    return primitive.mode <= TINYGLTF_MODE_TRIANGLES ? corners / 3 : std::max<std::size_t>(corners, 2) - 2;
}

Hierarchy placeNodes(const tinygltf::Model& model, Rig& rig) {
    const std::vector<int> roots = checkedRoots(model);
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
