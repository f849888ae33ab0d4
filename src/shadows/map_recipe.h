#pragma once

#include "gl/shader_source.h"
#include "settings/settings.h"
#include "settings/view.h"

namespace penumbra {

// What a technique needs of the map, beyond the casters in the cone toward the light.
struct MapNeeds {
    float spreadScale = 1;     // its cone is this much wider
    float kernelRadius = 0;    // it reads this far from any receiver
    float sizeScale = 1;       // of the cascades' side
    bool keepsGround = false;  // it reads the receivers' own depths
    bool sharesAtlas = false;
    bool layered = false;
    bool withMip = false;

    bool operator==(const MapNeeds&) const = default;
};

// Everything that a shadow map's texels depend on.
struct MapRecipe {
    View view;
    MapSettings settings;
    MapNeeds needs;
    double biasConstant = 0;  // what may be simplified or left out is a fraction of it

    glm::vec2 jitter{0};  // in texels
    int shaderGeneration = 0;

    int cascades() const;
    bool isCube() const { return view.light.kind == LightKind::Point || view.light.kind == LightKind::Rect; }
    int layers() const;
    int tileSize() const;  // texels
    glm::ivec2 tileCounts() const;
    glm::ivec2 atlasSize() const { return tileCounts() * tileSize(); }
    MapFormat format() const { return needs.layered ? MapFormat::Depth16 : settings.format; }
    unsigned textureFormat() const;
    // The coarsest step between stored depths.
    float depthStep() const;
    gl::Defines defines() const;

    bool operator==(const MapRecipe&) const = default;
};

}  // namespace penumbra
