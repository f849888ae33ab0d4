#pragma once

#include <cstddef>
#include <optional>

#include "shadows/map_builder.h"

namespace penumbra {

// Depth from the light, with all cascades in one texture. A layered map is an array, with a layer for each
// slab of the casters, so that what is hidden behind a farther slab is kept.
class ShadowMap {
public:
    ShadowMap();

    // Builds the map only if the recipe has changed since the last frame, or when forced, and binds it for
    // the techniques. The frame's constants and depth must be bound.
    void update(gl::Passes& passes, const Geometry& geometry, const LightSpace& space,
                const MapRecipe& recipe, bool force);

    const gl::Texture& texture() const { return *texture_; }
    std::size_t bytes() const { return bytes_; }
    // By the last update.
    std::size_t clearedTexels() const { return clearedTexels_; }
    // Of the last map that the GPU has finished. Asking never waits for it.
    std::size_t triangles() const { return *finishedTriangles_; }
    // This does wait.
    glsl::MapLayout readLayout() const;

private:
    void drawMip(gl::Passes& passes) const;

    std::optional<MapRecipe> drawn_;
    const gl::Texture* texture_ = nullptr;
    const gl::Object* layout_ = nullptr;
    gl::Object triangleCount_;
    const volatile GLuint* finishedTriangles_;
    std::size_t bytes_ = 0;
    std::size_t clearedTexels_ = 0;
};

}  // namespace penumbra
