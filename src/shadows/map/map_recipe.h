#pragma once

#include "geometry/geometry.h"
#include "gl/passes.h"
#include "settings/view.h"
#include "shadows/light_inputs.h"
#include "shadows/pass_list.h"

namespace penumbra {

// Everything that a shadow map's texels depend on.
struct MapRecipe {
    View view;
    MapSettings settings;
    MapNeeds needs;
    double biasConstant = 0;  // what may be simplified or left out is a fraction of it
    glm::vec2 jitter{0};      // in texels
    int shaderGeneration = 0;
    std::optional<glm::vec3> sunRight;  // see SunAxes

    bool isCube() const { return view.light.kind == LightKind::Point || view.light.kind == LightKind::Rect; }
    bool isLamp() const { return view.light.kind != LightKind::Sun; }
    // The GPU uses only the cascades that a view needs. The sun's then share the atlas, and a lamp gets
    // close-ups.
    bool choosesCascades() const;
    bool sharesAtlas() const;
    bool hasSearchBounds() const { return !settings.isPlain() && settings.searchBounds; }
    int cascades() const;
    int layers() const;
    // In texels. It is --map-size for every technique, and under every light that the atlas has room for.
    int tileSize() const;
    glm::ivec2 tileCounts() const;
    glm::ivec2 atlasSize() const { return tileCounts() * tileSize(); }
    GLenum textureFormat() const;
    int depthBits() const;
    gl::Defines defines() const;

    bool operator==(const MapRecipe&) const = default;
};

// What one frame's map is made from. The camera's depth must be bound.
struct MapFrame {
    gl::Passes& passes;
    const Geometry& geometry;
    const MapRecipe& recipe;
    const PenumbraHistory& history;
    glm::vec2 cameraJitter{0};  // it is no part of the recipe, so a map is kept while only this changes
    const gl::Texture* stillDepth =
        nullptr;  // of the still surfaces alone, for keeping their part of the map
    bool redrawAll = false;

    // The camera, the light, the atlas and the history. A map then says where its cascades lie.
    PenumbraInputs inputs() const;
};

}  // namespace penumbra
