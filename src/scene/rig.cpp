#include "scene/rig.h"

#include <algorithm>

#include <glm/ext/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

namespace penumbra {
namespace {

// A zero quaternion becomes no rotation.
glm::dquat unitQuaternion(glm::dvec4 xyzw) {
    return glm::normalize(glm::dquat(xyzw.w, xyzw.x, xyzw.y, xyzw.z));
}

bool plays(int chosen, std::size_t clip) {
    return chosen == Moment::allClips || chosen == static_cast<int>(clip);
}

// Appendix C of the glTF 2.0 specification.
void sampleChannel(const Channel& channel, double seconds, double* values) {
    const std::vector<float>& times = channel.times;
    const auto passed = static_cast<std::size_t>(
        std::ranges::upper_bound(times, static_cast<float>(seconds)) - times.begin());
    const std::size_t before = std::max<std::size_t>(passed, 1) - 1;
    const std::size_t after = std::min(passed, times.size() - 1);
    const double span = times[after] - times[before];
    const bool holds = before == after || channel.interpolation == Interpolation::Step;
    const double t = holds ? 0 : std::clamp((seconds - times[before]) / span, 0.0, 1.0);
    const auto key = [&](std::size_t index) { return &channel.keys[index * channel.width]; };

    if (channel.interpolation == Interpolation::CubicSpline) {
        const double arrived = t * t * (3 - 2 * t);
        for (std::size_t i = 0; i < channel.width; ++i) {
            values[i] = (1 - arrived) * key(3 * before + 1)[i] + arrived * key(3 * after + 1)[i] +
                        span * t * (1 - t) * ((1 - t) * key(3 * before + 2)[i] - t * key(3 * after)[i]);
        }
    } else if (channel.isRotation) {
        const glm::dquat turn = glm::slerp(unitQuaternion(glm::make_vec4(key(before))),
                                           unitQuaternion(glm::make_vec4(key(after))), t);
        std::ranges::copy(std::initializer_list<double>{turn.x, turn.y, turn.z, turn.w}, values);
    } else {
        for (std::size_t i = 0; i < channel.width; ++i) {
            values[i] = (1 - t) * key(before)[i] + t * key(after)[i];
        }
    }
}

}  // namespace

double durationOf(const Rig& rig, int clip) {
    double duration = 0;
    for (std::size_t i = 0; i < rig.clips.size(); ++i) {
        duration = plays(clip, i) ? std::max(duration, rig.clips[i].duration) : duration;
    }
    return duration;
}

glm::dmat4 composeTransform(glm::dvec3 translation, glm::dvec4 rotation, glm::dvec3 scale) {
    return glm::scale(glm::translate(glm::dmat4(1), translation) * glm::mat4_cast(unitQuaternion(rotation)),
                      scale);
}

Pose::Pose(const Rig& rig, Moment moment) : values_(rig.values) {
    for (std::size_t clip = 0; clip < rig.clips.size(); ++clip) {
        for (std::size_t i = 0; plays(moment.clip, clip) && i < rig.clips[clip].channels.size(); ++i) {
            const Channel& channel = rig.clips[clip].channels[i];
            sampleChannel(channel, moment.seconds, &values_[channel.firstValue]);
        }
    }
    worldFromNode_.reserve(rig.nodes.size());
    for (const Rig::Node& node : rig.nodes) {
        const double* own = &values_[node.firstValue];
        worldFromNode_.push_back(worldFrom(node.parent) *
                                 composeTransform(glm::make_vec3(own),
                                                  glm::make_vec4(own + Rig::rotationOffset),
                                                  glm::make_vec3(own + Rig::scaleOffset)));
    }
    for (const std::vector<Attachment>& skin : rig.skins) {
        std::vector<glm::dmat4> joints(skin.size());
        std::ranges::transform(skin, joints.begin(),
                               [&](const Attachment& joint) { return worldFrom(joint); });
        skins_.push_back(std::make_shared<const std::vector<glm::dmat4>>(std::move(joints)));
    }
}

}  // namespace penumbra
