#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "geometry/geometry.h"
#include "gl/passes.h"
#include "settings/settings.h"
#include "shadows/cascades.h"

namespace penumbra {

// Everything that a shadow map's texels depend on.
struct MapRecipe {
    MapLayout layout;
    MapFormat format = MapFormat::Depth32;
    bool backFaces = false;
    bool withMip = false;
    bool layered = false;
    int shaderGeneration = 0;

    gl::Defines storageDefines() const;
    bool operator==(const MapRecipe&) const = default;
};

// Depth from the light, with all cascades in one texture. A layered map is an array, with a layer for each
// slab of the scene, so that what is hidden behind a farther slab is kept.
class ShadowMap {
public:
    // Draws only if the recipe has changed since the last frame, or when forced.
    void update(gl::Passes& passes, const Geometry& geometry, const MapRecipe& recipe, bool force);

    const gl::Texture& texture() const { return *texture_; }
    const MapRecipe& recipe() const { return drawn_.value(); }
    const MapLayout& layout() const { return drawn_.value().layout; }
    // The coarsest step between stored depths, in light-space units.
    float depthStep() const;
    std::size_t bytes() const { return bytes_; }
    std::size_t triangles() const { return triangles_; }
    // By the last update.
    std::size_t clearedTexels() const { return clearedTexels_; }

private:
    void drawCasters(gl::Passes& passes, const Geometry& geometry, const MapRecipe& recipe,
                     const gl::Attachments& output, std::span<const glm::vec4> slab);
    void drawMip(gl::Passes& passes) const;

    std::optional<MapRecipe> drawn_;
    const gl::Texture* texture_ = nullptr;
    std::size_t bytes_ = 0;
    std::size_t triangles_ = 0;
    std::size_t clearedTexels_ = 0;
};

}  // namespace penumbra
