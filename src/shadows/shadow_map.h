#pragma once

#include <cstddef>
#include <optional>

#include "shadows/caster_pass.h"

namespace penumbra {

// Depth from the light, with all cascades in one texture. A layered map is an array, with a layer for each
// slab of the casters, so that what is hidden behind a farther slab is kept.
class ShadowMap {
public:
    ShadowMap();

    // Builds the map only if the recipe has changed since the last frame, or when forced, and binds it for
    // the techniques. The frame's constants and depth must be bound; the depth may not stay so.
    // With the depth of the still surfaces alone, their part of the map is kept while objects move.
    void update(const MapFrame& frame, const gl::Texture* stillDepth, bool force);

    const gl::Texture& texture() const { return *texture_; }
    std::size_t bytes() const { return bytes_; }
    // By the last update.
    std::size_t clearedTexels() const { return clearedTexels_; }
    // Of the last map that the GPU has finished. Asking never waits for it.
    std::size_t triangles() const { return *finishedTriangles_; }
    // This does wait.
    glsl::MapLayout readLayout() const;

private:
    gl::Attachments bindTargets(const MapFrame& frame, const MapBuilder& builder);
    const gl::Texture& stillMap(gl::Passes& passes) const;
    void drawAll(const MapFrame& frame, MapBuilder& builder, CasterPass& casters);
    void redrawMoving(const MapFrame& frame, const MapBuilder& builder, CasterPass& casters);
    void drawMip(gl::Passes& passes) const;

    std::optional<MapRecipe> drawn_;
    std::vector<Bounds> reserved_;     // empty unless the still part is kept
    std::vector<Bounds> drawnMoving_;  // where the moving instances are in the map
    const gl::Texture* texture_ = nullptr;
    const gl::Texture* nearestCasters_ = nullptr;
    const gl::Object* layout_ = nullptr;
    gl::Object triangleCount_;
    const volatile GLuint* finishedTriangles_;
    std::size_t bytes_ = 0;
    std::size_t clearedTexels_ = 0;
};

}  // namespace penumbra
