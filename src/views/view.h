#pragma once

#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "base/bounds.h"
#include "settings/settings.h"

namespace penumbra {

// A pinhole camera in world space. Depth is reversed and has no far plane: it stores nearDistance / distance.
struct Camera {
    glm::ivec2 size{1};
    glm::vec3 eye{0};
    glm::vec3 right{1, 0, 0};
    glm::vec3 up{0, 1, 0};
    glm::vec3 forward{0, 0, -1};
    glm::vec2 tanHalfFov{1};
    float nearDistance = 0.01F;

    glm::mat4 clipFromWorld() const;
    // The step from the eye, through a point of the image, that goes one unit along `forward`.
    // Pixel (0, 0) is the bottom left one, and its centre is (0.5, 0.5).
    glm::vec3 rayThrough(glm::vec2 pixel) const;

    bool operator==(const Camera&) const = default;
};

// A disc that faces the scene. Visibility is the share of its area that a point sees. It is 0 for the
// part below a surface's horizon, and outside a spot light's cone.
struct Light {
    LightKind kind = LightKind::Sun;
    glm::vec3 towardLight{0, 1, 0};  // unit length; for a spot light, against its axis
    float tanRadius = 0;             // sun: tangent of half its diameter
    glm::vec3 position{0};           // the rest are a spot light's
    float radius = 0;
    float tanHalfCone = 1;
    float targetDistance = 1;

    bool operator==(const Light&) const = default;
};

// Camera and light in a scene's world space.
struct View {
    Camera camera;
    Light light;

    bool operator==(const View&) const = default;
};

// `settings` must hold an eye, a target and a sun direction. An unplaced spot light stands toward the sun
// from the scene's centre. Throws UsageError when a target is where its eye or light is.
View resolveView(const Settings& settings, const Bounds& sceneBounds, glm::dvec3 sceneOrigin);

}  // namespace penumbra
