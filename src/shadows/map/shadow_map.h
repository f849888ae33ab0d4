#pragma once

#include <cstddef>
#include <optional>

#include "shadows/map/fitted_map.h"

namespace penumbra {

// Depth from the light, with all cascades in one texture. A layered map is an array, with a layer for each
// slab of the casters, so that what is hidden behind a farther slab is kept. One of two providers draws it:
// FittedMap, or drawPlainMap().
class ShadowMap {
public:
    ShadowMap();

    // Draws the map only if it must, and binds it for the host, with the frame's constants.
    void update(const MapFrame& frame);

    std::size_t bytes() const { return bytes_; }
    // By the last update.
    std::size_t clearedTexels() const { return clearedTexels_; }
    // Of the last map that the GPU has finished. Asking never waits for it.
    std::size_t triangles() const { return triangles_.value(); }
    // This does wait.
    glsl::MapLayout readLayout() const;

private:
    MapTargets bindTargets(const MapFrame& frame);
    void drawSecondLevel(gl::Passes& passes) const;

    FittedMap fitted_;
    std::optional<MapRecipe> drawn_;
    const gl::Texture* texture_ = nullptr;
    gl::Object constants_;
    TriangleCount triangles_;
    std::size_t bytes_ = 0;
    std::size_t clearedTexels_ = 0;
};

}  // namespace penumbra
