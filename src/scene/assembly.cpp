#include "scene/assembly.h"

#include <algorithm>
#include <span>

namespace penumbra {

std::size_t Assembly::triangleCount() const {
    std::size_t triangles = 0;
    for (const Instance& instance : instances) {
        triangles += models[instance.model].indices.size() / 3;
    }
    return triangles;
}

std::vector<glm::vec3> Assembly::pointsInPlay(int clip) const {
    constexpr int moments = 24;
    constexpr std::size_t mostInstances = 64;
    constexpr std::size_t mostVertices = 256;
    const auto still = static_cast<std::size_t>(std::ranges::count(instances, false, &Instance::moves));
    std::vector<glm::vec3> points;
    for (int moment = 0; moment <= moments && still < instances.size(); ++moment) {
        const Pose pose(rig, {clip, durationOf(rig, clip) * moment / moments});
        for (std::size_t i = still; i < instances.size();
             i += (instances.size() - still) / mostInstances + 1) {
            const Placement placement(*this, instances[i], pose);
            const std::size_t count = placement.model.vertices.size();
            for (std::size_t vertex = 0; vertex < count; vertex += count / mostVertices + 1) {
                points.emplace_back(placement.position(vertex));
            }
        }
    }
    return points;
}

void Assembly::transform(const glm::dmat4& newFromOld) {
    const auto move = [&](Attachment& place) {
        place.offset = place.node < 0 ? newFromOld * place.offset : place.offset;
    };
    for (Instance& instance : instances) {
        move(instance.place);
    }
    for (SceneLight& light : lights) {
        move(light.place);
    }
    for (SceneCamera& camera : cameras) {
        move(camera.place);
    }
    for (Rig::Node& node : rig.nodes) {
        move(node.parent);
    }
    for (std::vector<Attachment>& skin : rig.skins) {
        for (Attachment& joint : skin) {
            move(joint);
        }
    }
}

Placement::Placement(const Assembly& assembly, const Instance& instance, const Pose& pose)
    : model(assembly.models[instance.model]),
      joints(instance.skin >= 0 ? pose.jointsOf(instance.skin) : nullptr),
      worldFromModel(joints ? joints->front() : pose.worldFrom(instance.place)) {
    for (std::size_t target = 0; target < model.targetBounds.size(); ++target) {
        weights.push_back(static_cast<float>(pose.value(instance.firstWeight + target)));
    }
}

Bounds Placement::bounds() const {
    Bounds morph{glm::vec3(0), glm::vec3(0)};
    for (std::size_t target = 0; target < weights.size(); ++target) {
        const glm::vec3 one = weights[target] * model.targetBounds[target].min;
        const glm::vec3 other = weights[target] * model.targetBounds[target].max;
        morph.min += glm::min(one, other);
        morph.max += glm::max(one, other);
    }
    Bounds placed;
    const auto addPart = [&](const Bounds& part, const glm::dmat4& matrix) {
        const Bounds morphed{part.min + morph.min, part.max + morph.max};
        for (int i = 0; i < 8 && !part.empty(); ++i) {
            placed.add(glm::vec3(matrix * glm::dvec4(morphed.corner(i), 1)));
        }
    };
    if (!joints) {
        addPart(model.bounds, worldFromModel);
        return placed;
    }
    // A skinned vertex is a mean of where its joints would put it.
    for (const JointBounds& part : model.jointBounds) {
        addPart(part.bounds, (*joints)[part.joint]);
    }
    return placed;
}

glm::dvec3 Placement::position(std::size_t vertex) const {
    glm::dvec3 morphed = model.vertices[vertex].position;
    for (std::size_t target = 0; target < weights.size(); ++target) {
        morphed += weights[target] * model.deltas[target * model.vertices.size() + vertex].position;
    }
    if (!joints) {
        return worldFromModel * glm::dvec4(morphed, 1);
    }
    glm::dvec4 sum(0);
    double total = 0;  // rounding of the weights would show far from the origin
    for (const Influence& influence :
         std::span(&model.influences[vertex * model.influencesPerVertex], model.influencesPerVertex)) {
        sum += static_cast<double>(influence.weight) * ((*joints)[influence.joint] * glm::dvec4(morphed, 1));
        total += influence.weight;
    }
    return sum / total;
}

}  // namespace penumbra
