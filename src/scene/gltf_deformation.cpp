#include "scene/gltf_deformation.h"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "scene/gltf_census.h"
#include "scene/scene_limits.h"
#include "scene/tangents.h"

namespace penumbra::gltf {
namespace {

glm::vec3 finiteVector(glm::dvec3 vector, std::string_view what) {
    if (!(glm::length(vector) <= limits::largestKey)) {
        failAsDamaged(fmt::format("{} is NaN, infinite or enormous", what));
    }
    return vector;
}

void addSurface(const Surface& surface, Model& model) {
    Mesh mesh{static_cast<std::uint32_t>(model.indices.size()),
              static_cast<std::uint32_t>(surface.indices.size()), surface.material};
    for (const std::uint32_t index : surface.indices) {
        model.indices.push_back(static_cast<std::uint32_t>(model.vertices.size()) + index);
    }
    for (std::size_t i = 0; i < surface.positions.size(); ++i) {
        Vertex vertex{.position = finiteVector(surface.positions[i], "a vertex position"),
                      .normal = glm::vec3(0)};
        if (!surface.normals.empty() && std::isnormal(glm::length(surface.normals[i]))) {
            vertex.normal = glm::normalize(surface.normals[i]);
        }
        if (!surface.uvs.empty() && std::isfinite(surface.uvs[i].x + surface.uvs[i].y)) {
            vertex.uv = surface.uvs[i];
        }
        vertex.color = surface.colors.empty() ? vertex.color : surface.colors[i];
        vertex.tangent = surface.tangents.empty() ? 0 : packTangent(surface.tangents[i]);
        model.vertices.push_back(vertex);
        mesh.bounds.add(vertex.position);
    }
    model.bounds.add(mesh.bounds);
    model.meshes.push_back(mesh);
}

void readInfluences(const tinygltf::Model& file, const Surface& surface, std::size_t firstVertex,
                    Model& model) {
    for (std::size_t set = 0; set < influenceSetsOf(*surface.primitive); ++set) {
        const auto joints =
            readAttribute(file, surface, surface.primitive->attributes, fmt::format("JOINTS_{}", set), 4);
        const auto weights =
            readAttribute(file, surface, surface.primitive->attributes, fmt::format("WEIGHTS_{}", set), 4);
        for (std::size_t i = 0; i < 4 * joints.size(); ++i) {
            const double joint = joints[i / 4][static_cast<int>(i % 4)];
            const double weight = weights[i / 4][static_cast<int>(i % 4)];
            if (!(std::abs(weight) <= limits::largestKey)) {
                failAsDamaged("a joint's weight is NaN, infinite or enormous");
            }
            // Exporters leave any number in a slot that has no weight.
            if (weight > 0 && !(joint >= 0 && joint < limits::joints)) {
                failAsDamaged(fmt::format("the joint index {} is out of range", joint));
            }
            if (weight > 0) {
                model.influences[(firstVertex + i / 4) * model.influencesPerVertex + 4 * set + i % 4] = {
                    static_cast<std::uint32_t>(joint), static_cast<float>(weight)};
            }
        }
    }
}

// A vertex with no weight follows the first joint.
void normaliseInfluences(Model& model) {
    std::map<std::uint32_t, Bounds> boundsOfJoint;
    for (std::size_t vertex = 0; vertex < model.vertices.size(); ++vertex) {
        const std::span influences(&model.influences[vertex * model.influencesPerVertex],
                                   model.influencesPerVertex);
        float total = 0;
        for (const Influence& influence : influences) {
            total += influence.weight;
        }
        if (total == 0) {
            total = influences[0].weight = 1;
        }
        for (Influence& influence : influences) {
            influence.weight /= total;
            if (influence.weight > 0) {
                boundsOfJoint[influence.joint].add(model.vertices[vertex].position);
            }
        }
    }
    for (const auto& [joint, bounds] : boundsOfJoint) {
        model.jointBounds.push_back({joint, bounds});
    }
}

void readTargets(const tinygltf::Model& file, const Surface& surface, std::size_t firstVertex, Model& model) {
    for (std::size_t target = 0; target < surface.primitive->targets.size(); ++target) {
        MorphDelta* deltas = &model.deltas[target * model.vertices.size() + firstVertex];
        const auto positions =
            readAttribute(file, surface, surface.primitive->targets[target], "POSITION", 3);
        for (std::size_t i = 0; i < positions.size(); ++i) {
            deltas[i].position = finiteVector(positions[i], "a morph target's position");
            model.targetBounds[target].add(deltas[i].position);
        }
        const auto normals = readAttribute(file, surface, surface.primitive->targets[target], "NORMAL", 3);
        for (std::size_t i = 0; i < normals.size(); ++i) {
            deltas[i].normal =
                glm::length(normals[i]) < limits::largestKey ? glm::vec3(normals[i]) : glm::vec3(0);
        }
    }
}

}  // namespace

Model buildModel(const tinygltf::Model& file, std::span<const Surface> surfaces) {
    Model model;
    std::size_t sets = 0;
    std::size_t targets = 0;
    for (const Surface& surface : surfaces) {
        addSurface(surface, model);
        sets = std::max(sets, influenceSetsOf(*surface.primitive));
        targets = std::max(targets, surface.primitive->targets.size());
    }
    model.influencesPerVertex = 4 * sets;
    model.influences.resize(model.influencesPerVertex * model.vertices.size());
    model.deltas.resize(targets * model.vertices.size());
    model.targetBounds.resize(targets, {glm::vec3(0), glm::vec3(0)});
    std::size_t firstVertex = 0;
    for (const Surface& surface : surfaces) {
        readInfluences(file, surface, firstVertex, model);
        readTargets(file, surface, firstVertex, model);
        firstVertex += surface.positions.size();
    }
    if (sets > 0) {
        normaliseInfluences(model);
    }
    return model;
}

}  // namespace penumbra::gltf
