#pragma once

#include <glm/mat4x4.hpp>

#include "base/bounds.h"
#include "settings/view.h"

namespace penumbra {

// The space in which techniques work. Light travels along +z, and a blocker at a distance d before a receiver
// casts a penumbra of radius spread * d in x and y.
//
// For the sun this is the world, rotated. For a lamp it is the perspective map's space, with z linear in
// 1 / distance. There too planes stay planes and a disc light has one constant spread, so every technique
// serves every light unchanged. shaders/host/light_space.glsl makes that projection.
struct LightSpace {
    glm::mat4 rigidFromWorld{1};  // only rotated, with a lamp at the origin and shining along +z
    bool perspective = false;
    int faces = 1;            // of a cube around the lamp, each with a light space of its own
    float unit = 1;           // the distance from a lamp at which lengths are the world's
    float coneRadius = 0;     // of a spot light, or half the side of a face
    glm::vec2 rectShape{1};   // a rectangle's half sides, over the radius of the disc that stands for it
    float kernelStretch = 1;  // how much farther than that disc's a kernel can reach
    float spread = 0;
    // Descent is a second measure of depth, by which no blocker is nearer a receiver than it truly is. Under
    // a sun that is well up it follows height, so that level ground has one descent. Otherwise it is z.
    glm::vec4 descentPlane{0, 0, 1, 0};

    // These follow the scene's bounds. They scale views and the filters of one width, but not the map.
    float sceneNearZ = 0;
    float sceneDepth = 1;
    float maxBlockerDistance = 1;

    // Coordinates in which a box stays a box: the rigid ones, and descent.
    glm::mat4 affineFromWorld() const;
    float widestPenumbra() const { return spread * maxBlockerDistance; }
};

LightSpace makeLightSpace(const Light& light, const Bounds& sceneBounds);

// The height of the light's lowest point. It is infinite for a sun, and negative if any of that has set.
float lowestHeightOf(const Light& light);

// A point of the light's surface, as a light of its own with no size. Even points of the unit square give
// even ones there.
Light pointOfLight(const Light& light, glm::vec2 inSquare);

}  // namespace penumbra
