#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "base/moment.h"
#include "gl/passes.h"

namespace penumbra {

struct Scene;

// A tree holds what stops light, or what tints it.
enum class TreeOf : std::uint8_t { Casters, Glass };

// A scene's casters, or its glass, as a tree on the GPU, laid out as shaders/host/penumbra_ray_tree.h says.
// It takes no time and no memory until it is first bound. The scene must outlive it.
class RayTree {
public:
    // It holds at most `maxTexels`, and no more than the driver lets a shader see.
    explicit RayTree(const Scene& scene, std::size_t maxTexels = SIZE_MAX, TreeOf contents = TreeOf::Casters);
    RayTree(const RayTree&) = delete;
    RayTree& operator=(const RayTree&) = delete;
    ~RayTree();

    // Brings what moves to this moment. Throws Error if the tree does not fit.
    void bind(gl::Passes& passes, Moment moment, gl::PassKind timedAs = gl::PassKind::Map);

    std::size_t bytes() const;

private:
    class Built;

    const Scene& scene_;
    std::size_t maxTexels_;
    TreeOf contents_;
    std::unique_ptr<Built> built_;
};

}  // namespace penumbra
