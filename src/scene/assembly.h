#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <glm/matrix.hpp>

#include "scene/rig.h"
#include "scene/shape.h"

namespace penumbra {

struct Influence {
    std::uint32_t joint = 0;
    float weight = 0;
};

struct MorphDelta {
    glm::vec3 position{0};
    glm::vec3 normal{0};
};

// Of the vertices that one joint moves.
struct JointBounds {
    std::uint32_t joint = 0;
    Bounds bounds;
};

// A shape in a space of its own, stored once however often it is placed.
struct Model : Shape {
    std::string name;
    std::size_t influencesPerVertex = 0;
    std::vector<Influence> influences;     // a vertex's weights sum to 1
    std::vector<JointBounds> jointBounds;  // of the joints that it uses, in order
    std::vector<MorphDelta> deltas;        // target after target
    std::vector<Bounds> targetBounds;      // of each target's deltas
};

struct Instance {
    std::uint32_t model = 0;
    int skin = -1;
    std::size_t firstWeight = 0;  // of its morph targets, among the rig's values
    Attachment place;             // a skin ignores it
    bool moves = false;           // in some clip
};

enum class SceneLightKind : std::uint8_t { Directional, Spot, Point };

// It shines along its place's -z.
struct SceneLight {
    std::string name;
    SceneLightKind kind = SceneLightKind::Point;
    double coneDegrees = 90;
    Attachment place;
    double innerConeDegrees = 0;
    glm::dvec3 color{1};
    double intensity = 1;  // candela, or lux for a directional one
    double range = 0;      // 0 for no limit
    // glTF has no words for these, so they come from the light's extras.
    double radius = -1;
    double clearance = 0;
};

// It looks along its place's -z.
struct SceneCamera {
    std::string name;
    double fovDegrees = 0;  // from bottom to top; 0 for an orthographic camera
    double halfHeight = 0;  // of an orthographic one
    Attachment place;
};

// The parts of a scene that move or repeat.
struct Assembly {
    std::vector<Model> models;
    std::vector<Instance> instances;  // the still ones first, and then by model
    std::vector<SceneLight> lights;
    std::vector<SceneCamera> cameras;
    Rig rig;

    std::size_t triangleCount() const;
    // Its vertices need a skin or morph targets, and not only a matrix.
    bool deforms(const Instance& instance) const {
        return instance.skin >= 0 || !models[instance.model].deltas.empty();
    }
    void transform(const glm::dmat4& newFromOld);
    // A sample of the vertices that move, at moments all through a clip.
    std::vector<glm::vec3> pointsInPlay(int clip = 0) const;
    // A clip that sweeps this many times its subject's size has flown out of sight, and gets no room.
    static constexpr float maxSweep = 8;
};

// How an instance's vertices get to the world: first its morph weights, and then its joints or its matrix.
struct Placement {
    Placement(const Assembly& assembly, const Instance& instance, const Pose& pose);

    // Its triangles then wind the other way.
    bool mirrors() const { return glm::determinant(glm::dmat3(worldFromModel)) < 0; }
    // It holds every vertex, though not tightly.
    Bounds bounds() const;
    // As shaders/geometry/deform.comp places it.
    glm::dvec3 position(std::size_t vertex) const;

    const Model& model;
    std::vector<float> weights;
    Pose::Joints joints;        // null without a skin
    glm::dmat4 worldFromModel;  // with a skin, its first joint
};

}  // namespace penumbra
