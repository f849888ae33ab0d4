#pragma once

#include <glm/mat4x4.hpp>

#include "base/bounds.h"
#include "views/view.h"

namespace penumbra {

// The space in which techniques work. Light travels along +z, and a blocker at a distance d before a receiver
// casts a penumbra of radius spread * d in x and y.
//
// For the sun this is the world, rotated. For a spot light it is the perspective map's space, with z linear
// in 1 / distance, scaled to world units at the light's target. There too planes stay planes and a disc
// light has one constant spread, so every technique serves both lights unchanged.
struct LightSpace {
    glm::mat4 lightFromWorld{1};  // homogeneous
    // Coordinates in which a box stays a box: x, y, z and descent, or for a spot light x w, y w, w and w.
    glm::mat4 affineFromWorld{1};
    bool perspective = false;
    float coneRadius = 0;  // of a spot light
    float spread = 0;
    // Descent is a second measure of depth, by which no blocker is nearer a receiver than it truly is. Under
    // a sun that is well up it follows height, so that level ground has one descent. Otherwise it is z.
    glm::vec4 descentPlane{0, 0, 1, 0};

    // These follow the scene's bounds. They scale views and the filters of one width, but not the map.
    float sceneNearZ = 0;
    float sceneDepth = 1;
    float maxBlockerDistance = 1;

    float widestPenumbra() const { return spread * maxBlockerDistance; }
};

LightSpace makeLightSpace(const Light& light, const Bounds& sceneBounds);

// The height of the light's lowest point. It is infinite for a sun, and negative if any of that has set.
float lowestHeightOf(const Light& light);

// The point of the light's disc at `onDisc`, within the unit circle, as a light of its own with no size.
Light pointOfLight(const Light& light, glm::vec2 onDisc);

}  // namespace penumbra
