#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>
#include <glm/trigonometric.hpp>

#include "base/error.h"
#include "base/text.h"
#include "scene/gltf_animation.h"
#include "scene/gltf_deformation.h"
#include "scene/scene_file.h"
#include "scene/scene_limits.h"

namespace penumbra {
namespace gltf {
namespace {

// Flattened triangles are culled more finely, so still copies are flattened if that takes little memory:
// when they add few triangles, or when each has so few that an instance would take as much.
constexpr std::size_t cheapRepeatedTriangles = 20'000;
constexpr std::size_t trianglesPerInstance = 12;

class MeshReader {
public:
    MeshReader(const tinygltf::Model& model, const std::filesystem::path& folder, SceneFile& scene)
        : file_(model), draft_(scene.draft), assembly_(draft_.assembly), materials_(model, folder, scene) {
        for (const tinygltf::Animation& animation : model.animations) {
            for (const tinygltf::AnimationChannel& channel : animation.channels) {
                if (channel.target_path == "weights") {
                    morphingNodes_.insert(channel.target_node);
                }
            }
        }
    }

    void add(const tinygltf::Mesh& mesh, std::span<const PlacedNode> copies) {
        const std::vector<Surface> surfaces = readSurfaces(file_, mesh, materials_);
        std::size_t triangles = 0;
        bool morphs = false;
        for (const Surface& surface : surfaces) {
            triangles += surface.indices.size() / 3;
            morphs = morphs || !surface.primitive->targets.empty();
        }
        const bool cheap =
            triangles <= trianglesPerInstance || triangles * (copies.size() - 1) <= cheapRepeatedTriangles;
        std::vector<glm::dmat4> flattened;
        const std::size_t model = assembly_.models.size();
        for (const PlacedNode& copy : copies) {
            if (surfaces.empty() ||
                (cheap && !morphs && copy.place.node < 0 && file_.nodes[copy.node].skin < 0)) {
                flattened.push_back(copy.place.offset);
                continue;
            }
            if (assembly_.models.size() == model) {
                assembly_.models.push_back(buildModel(file_, surfaces));
                assembly_.models.back().name = mesh.name;
            }
            addInstance(mesh, copy);
        }
        for (const Surface& surface : surfaces) {
            draft_.parts.push_back({mesh.name, draft_.triangles.size()});
            flattenSurface(surface, flattened, draft_);
        }
    }

    const std::map<int, WeightRange>& weightsOfNode() const { return weightsOfNode_; }

private:
    // Of the last model.
    void addInstance(const tinygltf::Mesh& mesh, const PlacedNode& copy) {
        const Model& model = assembly_.models.back();
        const tinygltf::Node& node = file_.nodes[copy.node];
        Instance instance{.model = static_cast<std::uint32_t>(assembly_.models.size() - 1),
                          .place = copy.place,
                          .moves = copy.place.node >= 0};
        if (node.skin >= 0 && model.influencesPerVertex > 0) {
            const std::vector<Attachment>& joints = element(assembly_.rig.skins, node.skin, "skin");
            if (model.jointBounds.back().joint >= joints.size()) {
                failAsDamaged(fmt::format("the joint index {} is out of range: skin {} has {} joints",
                                          model.jointBounds.back().joint, node.skin, joints.size()));
            }
            instance.skin = node.skin;
            instance.moves =
                std::ranges::any_of(joints, [](const Attachment& joint) { return joint.node >= 0; });
        }
        if (!model.deltas.empty()) {
            instance.firstWeight = weightsOf(copy.node, node.weights.empty() ? mesh.weights : node.weights,
                                             model.targetBounds.size());
            instance.moves = instance.moves || morphingNodes_.contains(copy.node);
        }
        assembly_.instances.push_back(instance);
    }

    std::size_t weightsOf(int node, const std::vector<double>& given, std::size_t count) {
        std::vector<double>& values = assembly_.rig.values;
        const auto [range, isNew] = weightsOfNode_.try_emplace(node, WeightRange{values.size(), count});
        for (std::size_t i = 0; isNew && i < count; ++i) {
            values.push_back(i < given.size() ? std::clamp(given[i], -limits::largestKey, limits::largestKey)
                                              : 0);
        }
        return range->second.first;
    }

    const tinygltf::Model& file_;
    SceneDraft& draft_;
    Assembly& assembly_;
    Materials materials_;
    std::set<int> morphingNodes_;
    std::map<int, WeightRange> weightsOfNode_;
};

// A light is only an offer, so one that the file lacks is passed over.
void readStrength(const tinygltf::Light& source, SceneLight& light) {
    const auto usable = [](double value) { return std::clamp(value, 0.0, 1e15); };
    if (source.color.size() == 3) {
        light.color = {usable(source.color[0]), usable(source.color[1]), usable(source.color[2])};
    }
    light.intensity = usable(source.intensity);
    light.range = usable(source.range);
    for (const auto& [key, field] : {std::pair("radius", &light.radius), {"clearance", &light.clearance}}) {
        if (const tinygltf::Value& extra = member(source.extras, key); extra.IsNumber()) {
            *field = std::min(usable(extra.GetNumberAsDouble()), 1e6);
        }
    }
}

void addLights(const tinygltf::Model& model, std::vector<PlacedNode> nodes, Assembly& assembly) {
    std::ranges::stable_sort(nodes, {}, &PlacedNode::node);
    for (const PlacedNode& placed : nodes) {
        const tinygltf::Node& node = model.nodes[placed.node];
        const tinygltf::Value index = member(extension(node.extensions, "KHR_lights_punctual"), "light");
        if (!index.IsNumber() || index.GetNumberAsDouble() < 0 ||
            index.GetNumberAsDouble() >= static_cast<double>(model.lights.size())) {
            continue;
        }
        const tinygltf::Light& source = model.lights[index.GetNumberAsInt()];
        SceneLight light{.name = printable(source.name.empty() ? node.name : source.name),
                         .place = placed.place};
        if (source.type == "spot" || source.type == "directional") {
            light.kind = source.type == "spot" ? SceneLightKind::Spot : SceneLightKind::Directional;
            light.coneDegrees = 2 * glm::degrees(source.spot.outerConeAngle);
            light.innerConeDegrees = 2 * glm::degrees(source.spot.innerConeAngle);
        }
        readStrength(source, light);
        assembly.lights.push_back(light);
    }
}

void addCameras(const tinygltf::Model& model, std::vector<PlacedNode> nodes, Assembly& assembly) {
    std::ranges::stable_sort(nodes, {}, &PlacedNode::node);
    for (const PlacedNode& placed : nodes) {
        const tinygltf::Node& node = model.nodes[placed.node];
        const tinygltf::Camera& source = model.cameras[node.camera];
        assembly.cameras.push_back({printable(source.name.empty() ? node.name : source.name),
                                    source.type == "perspective" ? glm::degrees(source.perspective.yfov) : 0,
                                    std::abs(source.orthographic.ymag), placed.place});
    }
}

void readScene(const std::filesystem::path& file, std::string bytes, const StageProgress& progress,
               SceneFile& scene) {
    Assembly& assembly = scene.draft.assembly;
    const tinygltf::Model model = parseModel(file, std::move(bytes), scene.draft);
    const Hierarchy hierarchy = placeNodes(model, assembly.rig);
    readSkins(model, hierarchy, assembly.rig);
    MeshReader meshes(model, file.parent_path(), scene);
    for (std::size_t mesh = 0; mesh < model.meshes.size(); ++mesh) {
        progress(static_cast<float>(mesh) / static_cast<float>(model.meshes.size()));
        if (!hierarchy.copiesOfMesh[mesh].empty()) {
            within("mesh", mesh, model.meshes[mesh].name,
                   [&] { meshes.add(model.meshes[mesh], hierarchy.copiesOfMesh[mesh]); });
        }
    }
    std::ranges::stable_sort(assembly.instances, {}, &Instance::moves);
    readClips(model, hierarchy, meshes.weightsOfNode(), assembly.rig);
    addLights(model, hierarchy.lights, assembly);
    addCameras(model, hierarchy.cameras, assembly);
}

}  // namespace
}  // namespace gltf

SceneFile readGltf(const std::filesystem::path& file, std::string bytes, const StageProgress& progress) {
    SceneFile scene;
    try {
        gltf::readScene(file, std::move(bytes), progress, scene);
    } catch (const Error& error) {
        const std::vector<std::string>& warnings = scene.draft.warnings;
        if (warnings.empty()) {
            throw;
        }
        throw Error(fmt::format("{}. The cause may be that {}", error.what(), warnings.front()));
    }
    return scene;
}

}  // namespace penumbra
