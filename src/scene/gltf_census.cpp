#include "scene/gltf_census.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/error.h"
#include "scene/scene_limits.h"

namespace penumbra::gltf {
namespace {

// Counts are doubles, since a few nodes that share children can stand for more copies than an integer holds.
void requireAtMost(double count, std::size_t limit, std::string_view what, std::string_view cure) {
    if (count > static_cast<double>(limit)) {
        throw Error(fmt::format("it has {:.10g} {}, and the limit is {}; {}", count, what, limit, cure));
    }
}

struct MeshCount {
    double triangles = 0;
    double vertices = 0;
    double targets = 0;
    double influenceSets = 0;

    MeshCount(const tinygltf::Model& model, const tinygltf::Mesh& mesh) {
        for (const tinygltf::Primitive& primitive : mesh.primitives) {
            const auto own = static_cast<double>(triangleCount(model, primitive));
            if (own > 0) {
                // Many primitives may share one large accessor.
                const std::size_t stored =
                    element(model.accessors, primitive.attributes.at("POSITION"), "accessor").count;
                triangles += own;
                vertices += std::min(static_cast<double>(stored), 3 * own);
                targets = std::max(targets, static_cast<double>(primitive.targets.size()));
                influenceSets = std::max(influenceSets, static_cast<double>(influenceSetsOf(primitive)));
            }
        }
    }
};

struct Subtree {
    double triangles = 0;
    double nodes = 0;
    double deformedVertices = 0;
    double morphWeights = 0;
    int depth = 0;

    void add(const Subtree& child) {
        triangles += child.triangles;
        nodes += child.nodes;
        deformedVertices += child.deformedVertices;
        morphWeights += child.morphWeights;
        depth = std::max(depth, child.depth);
    }
};

// Counts what a hierarchy would expand to, visiting each node once.
class Census {
public:
    explicit Census(const tinygltf::Model& model)
        : model_(model), entered_(model.nodes.size()), counted_(model.nodes.size()) {
        for (const tinygltf::Mesh& mesh : model.meshes) {
            meshes_.emplace_back(model, mesh);
        }
    }

    const std::vector<MeshCount>& meshes() const { return meshes_; }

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
        const auto copies = static_cast<double>(MeshCopies(model_, node).size());
        const MeshCount& mesh = element(meshes_, node.mesh, "mesh");
        const bool deforms = mesh.targets > 0 || (node.skin >= 0 && mesh.influenceSets > 0);
        return {.triangles = copies * mesh.triangles,
                .nodes = std::max(copies, 1.0),
                .deformedVertices = deforms ? copies * mesh.vertices : 0,
                .morphWeights = copies * mesh.targets};
    }

    const tinygltf::Model& model_;
    std::vector<MeshCount> meshes_;
    std::vector<bool> entered_;
    std::vector<std::optional<Subtree>> counted_;
};

void requireMeshesWithinLimits(const std::vector<MeshCount>& meshes) {
    double deltas = 0;
    for (const MeshCount& mesh : meshes) {
        requireAtMost(4 * mesh.influenceSets, 4 * limits::influenceSets, "joints for a vertex",
                      "drop the weakest");
        requireAtMost(mesh.targets, limits::morphTargets, "morph targets in one mesh", "remove some");
        deltas += mesh.targets * mesh.vertices;
    }
    requireAtMost(deltas, limits::morphDeltas, "morph targets times vertices", "remove some targets");
}

// A sampler counts once for each channel that uses it.
double keyValuesOf(const tinygltf::Model& model) {
    const auto numbersIn = [&](int index) {
        if (index < 0 || index >= std::ssize(model.accessors)) {
            return 0.0;  // reading the clip reports it
        }
        const tinygltf::Accessor& accessor = model.accessors[index];
        return static_cast<double>(accessor.count) *
               std::max(tinygltf::GetNumComponentsInType(accessor.type), 1);
    };
    double numbers = 0;
    for (const tinygltf::Animation& animation : model.animations) {
        for (const tinygltf::AnimationChannel& channel : animation.channels) {
            if (channel.sampler >= 0 && channel.sampler < std::ssize(animation.samplers)) {
                const tinygltf::AnimationSampler& sampler = animation.samplers[channel.sampler];
                numbers += numbersIn(sampler.input) + numbersIn(sampler.output);
            }
        }
    }
    return numbers;
}

}  // namespace

MeshCopies::MeshCopies(const tinygltf::Model& model, const tinygltf::Node& node) {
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

glm::dmat4 MeshCopies::nodeFromInstance(std::size_t i) const {
    return composeTransform(translation_ ? translation_->at(i) : glm::dvec4(0),
                            rotation_ ? rotation_->at(i) : glm::dvec4(0, 0, 0, 1),
                            scale_ ? scale_->at(i) : glm::dvec4(1));
}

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

std::size_t influenceSetsOf(const tinygltf::Primitive& primitive) {
    std::size_t sets = 0;
    while (primitive.attributes.contains(fmt::format("JOINTS_{}", sets)) &&
           primitive.attributes.contains(fmt::format("WEIGHTS_{}", sets))) {
        ++sets;
    }
    return sets;
}

void requireWithinLimits(const tinygltf::Model& model, const std::vector<int>& roots) {
    Census census(model);
    for (int node = 0; node < std::ssize(model.nodes); ++node) {
        census.count(node, 0);  // a cycle has no root to be reached from
    }
    Subtree whole;
    for (const int root : roots) {
        whole.add(census.count(root, 0));
    }
    requireAtMost(whole.triangles, limits::triangles, "triangles after instancing", "simplify it");
    requireAtMost(whole.nodes, limits::placedNodes, "nodes after instancing", "merge some");
    requireMeshesWithinLimits(census.meshes());
    requireAtMost(whole.deformedVertices, limits::deformedVertices,
                  "vertices that skins and morph targets move", "simplify those meshes");
    requireAtMost(whole.morphWeights, limits::morphWeights, "morph weights after instancing",
                  "remove some targets");
    requireAtMost(keyValuesOf(model), limits::keyValues, "numbers in the keys of its clips",
                  "remove some keys");
}

}  // namespace penumbra::gltf
