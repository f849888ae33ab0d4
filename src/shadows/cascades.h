#pragma once

#include <vector>

#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>

#include "shadows/light_space.h"
#include "shadows/view_volume.h"
#include "views/view.h"

namespace penumbra {

// A rectangle of light space, drawn into one tile of the map.
struct Cascade {
    glm::vec2 center{0};
    glm::vec2 size{1};

    bool operator==(const Cascade&) const = default;
};

// Where the shadow map lies. A receiver uses the finest cascade that holds its whole kernel.
struct MapLayout {
    LightSpace space;
    int tileSize = 0;               // texels
    std::vector<Cascade> cascades;  // finest first; the last holds all that the camera sees

    glm::ivec2 tileCounts() const;
    glm::ivec2 atlasSize() const { return tileCounts() * tileSize; }
    glm::ivec2 tileOf(std::size_t cascade) const;
    glm::vec2 texelSize(std::size_t cascade) const;
    glm::mat4 clipFromWorld(std::size_t cascade) const;

    bool operator==(const MapLayout&) const = default;
};

struct FitInputs {
    Camera camera;
    LightSpace space;
    Bounds scene;
    int tileSize = 0;
    int cascades = 1;  // a spot light has one
};

// Sizes come from a ladder that the scene and the light fix, and centres snap to texels, so the camera
// moves the seams but never the texels.
MapLayout fitStable(const FitInputs& inputs);

// Tight around the surfaces seen. Sizes change in small steps as the camera moves.
MapLayout fitVisible(const FitInputs& inputs, const VisibleDepths& visible);

}  // namespace penumbra
