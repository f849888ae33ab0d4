#include "scene/gltf_animation.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "base/error.h"
#include "base/text.h"
#include "scene/gltf_accessor.h"
#include "scene/scene_limits.h"

namespace penumbra::gltf {
namespace {

std::vector<Attachment> readSkin(const tinygltf::Model& model, const tinygltf::Skin& skin,
                                 const Hierarchy& hierarchy) {
    if (skin.joints.size() > limits::joints) {
        throw Error(fmt::format("it has {} joints, and the limit is {}", skin.joints.size(), limits::joints));
    }
    std::optional<Accessor> inverseBinds;
    if (skin.inverseBindMatrices >= 0) {
        inverseBinds.emplace(model, skin.inverseBindMatrices, 16);
    }
    std::vector<Attachment> joints;
    for (const int node : skin.joints) {
        Attachment joint = element(hierarchy.places, node, "node").value_or(Attachment());
        for (int column = 0; inverseBinds && column < 4; ++column) {
            const glm::dvec4 numbers = inverseBinds->at(joints.size(), column);
            if (!std::isfinite(numbers.x + numbers.y + numbers.z + numbers.w)) {
                failAsDamaged("an inverse bind matrix is NaN or infinite");
            }
            joint.offset[column] = hierarchy.places[node].value_or(Attachment()).offset * numbers;
        }
        joints.push_back(joint);
    }
    return joints;
}

class ClipReader {
public:
    ClipReader(const tinygltf::Model& model, const Hierarchy& hierarchy,
               const std::map<int, WeightRange>& weightsOfNode)
        : model_(model), hierarchy_(hierarchy), weightsOfNode_(weightsOfNode) {}

    Clip read(const tinygltf::Animation& animation) const {
        Clip clip{.name = printable(animation.name)};
        for (const tinygltf::AnimationChannel& source : animation.channels) {
            Channel channel = targetOf(source);
            const tinygltf::AnimationSampler& sampler =
                element(animation.samplers, source.sampler, "sampler");
            if (channel.width > 0) {
                readKeys(sampler, source.target_path == "weights" ? 1 : static_cast<int>(channel.width),
                         channel);
            }
            if (!channel.times.empty()) {
                clip.duration = std::max<double>(clip.duration, channel.times.back());
                clip.channels.push_back(std::move(channel));
            }
        }
        return clip;
    }

private:
    // Its width is 0 if it drives nothing that is drawn.
    Channel targetOf(const tinygltf::AnimationChannel& source) const {
        if (source.target_node == -1) {
            return {};
        }
        const std::size_t first = element(hierarchy_.firstValues, source.target_node, "node").value_or(0);
        if (source.target_path == "translation" || source.target_path == "scale") {
            return {first + (source.target_path == "scale" ? Rig::scaleOffset : 0), 3};
        }
        if (source.target_path == "rotation") {
            return {first + Rig::rotationOffset, 4, true};
        }
        const auto weights = weightsOfNode_.find(source.target_node);
        return source.target_path == "weights" && weights != weightsOfNode_.end()
                   ? Channel{weights->second.first, weights->second.count}
                   : Channel();
    }

    static std::vector<float> numbersOf(const Accessor& accessor, int components) {
        std::vector<float> numbers;
        for (std::size_t i = 0; i < accessor.size(); ++i) {
            const glm::dvec4 value = accessor.at(i);
            for (int component = 0; component < components; ++component) {
                if (!(std::abs(value[component]) <= limits::largestKey)) {
                    failAsDamaged(fmt::format("key {} is NaN, infinite or enormous", i));
                }
                numbers.push_back(static_cast<float>(value[component]));
            }
        }
        return numbers;
    }

    void readKeys(const tinygltf::AnimationSampler& sampler, int components, Channel& channel) const {
        const bool spline = sampler.interpolation == "CUBICSPLINE";
        if (spline || sampler.interpolation == "STEP") {
            channel.interpolation = spline ? Interpolation::CubicSpline : Interpolation::Step;
        } else if (sampler.interpolation != "LINEAR") {
            failAsDamaged(fmt::format("{} is not an interpolation of glTF", excerpt(sampler.interpolation)));
        }
        channel.times = numbersOf(Accessor(model_, sampler.input, 1), 1);
        channel.keys = numbersOf(Accessor(model_, sampler.output, components), components);
        if (!std::ranges::is_sorted(channel.times)) {
            failAsDamaged("the times of its keys run backward");
        }
        const std::size_t needed = channel.times.size() * channel.width * (spline ? 3 : 1);
        if (channel.keys.size() < needed) {
            failAsDamaged(fmt::format("{} keys need {} numbers, and it has {}", channel.times.size(), needed,
                                      channel.keys.size()));
        }
    }

    const tinygltf::Model& model_;
    const Hierarchy& hierarchy_;
    const std::map<int, WeightRange>& weightsOfNode_;
};

}  // namespace

void readSkins(const tinygltf::Model& model, const Hierarchy& hierarchy, Rig& rig) {
    for (const tinygltf::Skin& skin : model.skins) {
        within("skin", rig.skins.size(), skin.name,
               [&] { rig.skins.push_back(readSkin(model, skin, hierarchy)); });
    }
}

void readClips(const tinygltf::Model& model, const Hierarchy& hierarchy,
               const std::map<int, WeightRange>& weightsOfNode, Rig& rig) {
    const ClipReader reader(model, hierarchy, weightsOfNode);
    for (const tinygltf::Animation& animation : model.animations) {
        within("animation", rig.clips.size(), animation.name,
               [&] { rig.clips.push_back(reader.read(animation)); });
    }
}

}  // namespace penumbra::gltf
