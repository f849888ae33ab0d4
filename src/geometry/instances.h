#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/instance.h"
#include "gl/passes.h"
#include "scene/assembly.h"

namespace penumbra {

// An assembly's instances on the GPU, at one moment. The assembly must outlive this.
class Instances {
public:
    // Where an instance's morph weights and matrices are among the rows of the pose.
    struct PoseRange {
        int firstTarget = 0;
        int targetEnd = 0;
        int firstMatrix = 0;
    };

    explicit Instances(const Assembly& assembly);

    // One array of vertices holds the models, and then a copy for each instance that deforms. These are the
    // models that it is made of, in order.
    std::span<const std::uint32_t> storedModels() const { return storedModels_; }
    // `vertices` is that array.
    void pose(gl::Passes& passes, Moment moment, const gl::Object& vertices);

    const Assembly& assembly() const { return assembly_; }
    std::span<const glsl::PlacedInstance> placed() const { return placed_; }
    const gl::Object& buffer() const { return buffer_; }
    const gl::Object& texture() const { return texture_; }  // of that buffer
    // Those from here on move.
    std::size_t firstMoving() const { return firstMoving_; }
    std::size_t firstDeformedVertex() const { return firstDeformedVertex_; }
    bool anyMoves() const { return firstMoving_ < placed_.size(); }

private:
    struct ModelStart {
        int vertex = 0;
        int influence = 0;
        int delta = 0;
    };

    void deform(gl::Passes& passes, std::size_t instance, PoseRange range, const gl::Object& vertices) const;

    const Assembly& assembly_;
    std::vector<std::uint32_t> storedModels_;
    std::vector<ModelStart> starts_;
    std::vector<glsl::PlacedInstance> placed_;
    std::size_t firstMoving_ = 0;
    std::size_t firstDeformedVertex_ = 0;
    gl::Object buffer_;
    gl::Object texture_;
    gl::Object influences_;
    gl::Object deltas_;
    gl::Object pose_;
    std::optional<Moment> moment_;
    int shaderGeneration_ = -1;
};

}  // namespace penumbra
