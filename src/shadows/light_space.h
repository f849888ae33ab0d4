#pragma once

#include <glm/mat4x4.hpp>

#include "base/bounds.h"
#include "views/view.h"

namespace penumbra {

// The space in which techniques work. Light travels along +z, from 0 to depthRange, and a blocker a
// distance d before a receiver casts a penumbra of radius spread * d in x and y.
//
// For the sun this is the world, turned. For a spot light it is the perspective map's space, with z linear
// in 1 / distance, scaled to world units at the light's target. There too planes stay planes and a disc
// light has one constant spread, so every technique serves both lights unchanged.
struct LightSpace {
    glm::mat4 lightFromWorld{1};  // homogeneous
    bool perspective = false;
    float coneRadius = 0;  // of a spot light
    float depthRange = 1;
    float spread = 0;
    Bounds bounds;  // of all that can receive or cast
    // No blocker is farther before a point p than p.z, nor than dot(reachPlane, (p, 1)).
    glm::vec4 reachPlane{0, 0, 1, 0};
    float maxReach = 1;
    // A layered map's slabs: slab k begins where dot(layerPlane, (p, 1)) is layerStarts[k].
    glm::vec4 layerPlane{0, 0, 1, 0};
    glm::vec4 layerStarts{0};

    glm::vec3 toLight(glm::vec3 world) const;
    float widestPenumbra() const { return spread * maxReach; }

    bool operator==(const LightSpace&) const = default;
};

LightSpace makeLightSpace(const Light& light, const Bounds& sceneBounds);

// The point of the light's disc at `onDisc`, within the unit circle, as a light of its own with no size.
Light pointOfLight(const Light& light, glm::vec2 onDisc);

}  // namespace penumbra
