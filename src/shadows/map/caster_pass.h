#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>

#include "shadows/map/triangle_count.h"

namespace penumbra {

// Turns the first few clip distances on for a scope.
class ClipPlanes {
public:
    explicit ClipPlanes(int count) {
        for (int plane = 0; plane < count; ++plane) {
            enabled_.at(plane).emplace(GL_CLIP_DISTANCE0 + plane);
        }
    }

private:
    std::array<std::optional<gl::Enabled>, 8> enabled_;
};

// What a provider of the map writes.
struct MapTargets {
    const gl::Texture& map;
    gl::Attachments output;       // the map, and a depth buffer if it is no depth texture itself
    const gl::Object& constants;  // a glsl::ShadowConstants
    TriangleCount& triangles;
};

// Draws into every cascade and layer of the map, where the constants say that they lie.
class CasterPass {
public:
    // Binds a batch's vertices and draws what one view needs of it, with the program in use.
    using DrawBatch = std::function<void(std::size_t batch, int cascade, int layer)>;

    CasterPass(const MapFrame& frame, gl::Attachments output)
        : frame_(frame), defines_(frame.recipe.defines()), output_(std::move(output)) {}

    // The first of all the batches clears the map.
    void draw(std::size_t firstBatch, std::size_t endBatch, const DrawBatch& drawBatch);
    // Copies what the bound moving boxes cover from a map of the same shape.
    void restore(const gl::Texture& stillMap, int boxes);

private:
    void useProgramFor(const CasterTree::Batch& batch) const;
    void selectCascade(int cascade) const;

    const MapFrame& frame_;
    gl::Defines defines_;
    gl::Attachments output_;
};

// Draws the patches of a batch, unsimplified, that `wanted` takes. Returns the number of triangles.
GLuint drawWholePatches(const MapFrame& frame, std::size_t batch,
                        const std::function<bool(const Bounds&)>& wanted);

}  // namespace penumbra
