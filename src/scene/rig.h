#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <glm/mat4x4.hpp>

// What moves a scene: glTF's animated nodes, skins and clips.
#include "base/moment.h"

namespace penumbra {

// A place that follows one of the rig's nodes, or with -1 is fixed in the world.
struct Attachment {
    int node = -1;
    glm::dmat4 offset{1};
};

enum class Interpolation : std::uint8_t { Step, Linear, CubicSpline };

// Drives a run of the rig's values.
struct Channel {
    std::size_t firstValue = 0;
    std::size_t width = 0;
    bool isRotation = false;
    Interpolation interpolation = Interpolation::Linear;
    std::vector<float> times;  // at least one, and never decreasing
    std::vector<float>
        keys;  // `width` for each time; a spline has an in-tangent before and an out-tangent after
};

struct Clip {
    std::string name;
    double duration = 0;
    std::vector<Channel> channels;
};

struct Rig {
    // A node's ten values are its translation, its rotation as (x, y, z, w), and its scale.
    static constexpr std::size_t rotationOffset = 3;
    static constexpr std::size_t scaleOffset = 7;

    struct Node {
        Attachment parent;  // comes earlier
        std::size_t firstValue = 0;
    };

    std::vector<double> values;  // at rest: the nodes' transforms, and morph weights
    std::vector<Node> nodes;
    std::vector<std::vector<Attachment>> skins;  // each joint's offset ends with its inverse bind matrix
    std::vector<Clip> clips;
};

double durationOf(const Rig& rig, int clip);

// Translation, rotation and scale, as glTF applies them.
glm::dmat4 composeTransform(glm::dvec3 translation, glm::dvec4 rotation, glm::dvec3 scale);

// The rig at one moment.
class Pose {
public:
    Pose(const Rig& rig, Moment moment);

    double value(std::size_t index) const { return values_[index]; }
    glm::dmat4 worldFrom(const Attachment& place) const {
        return place.node < 0 ? place.offset : worldFromNode_[place.node] * place.offset;
    }
    // The matrix of each of a skin's joints. All the parts on that skin share them.
    using Joints = std::shared_ptr<const std::vector<glm::dmat4>>;
    const Joints& jointsOf(int skin) const { return skins_[skin]; }

private:
    std::vector<double> values_;
    std::vector<glm::dmat4> worldFromNode_;
    std::vector<Joints> skins_;
};

}  // namespace penumbra
