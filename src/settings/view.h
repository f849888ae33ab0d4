#pragma once

#include <limits>
#include <optional>
#include <vector>

#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "base/moment.h"
#include "settings/settings.h"

namespace penumbra {

// The level direction to the right of this one, or +x if it is vertical.
glm::vec3 levelRightOf(glm::vec3 forward);

// A pinhole camera in world space. Depth is reversed and has no far plane: it stores nearDistance / distance.
struct Camera {
    glm::ivec2 size{1};
    glm::vec3 eye{0};
    glm::vec3 right{1, 0, 0};
    glm::vec3 up{0, 1, 0};
    glm::vec3 forward{0, 0, -1};
    glm::vec2 tanHalfFov{1};
    float nearDistance = 0.01F;
    bool antialiased = false;  // a pixel shows the mean over its area, and not what is at its centre

    // With a jitter, each pixel's centre sees what lies that many pixels from it.
    glm::mat4 clipFromWorld(glm::vec2 jitter = glm::vec2(0)) const;
    // The step from the eye, through a point of the image, that goes one unit along `forward`.
    // Pixel (0, 0) is the bottom left one, and its centre is (0.5, 0.5).
    glm::vec3 rayThrough(glm::vec2 pixel) const;

    bool operator==(const Camera&) const = default;
};

// The places within a pixel that antialiasing averages, as offsets from its centre. The first is the centre.
inline constexpr int pixelSampleCount = 13;
glm::vec2 pixelSample(int index);

// Visibility is the fraction of the light that a point sees: of a disc's or a rectangle's area, and of a
// sphere's apparent disc. What is below a surface's horizon is hidden. So is all of it outside a spot light's
// cone, and behind a rectangle.
struct Light {
    LightKind kind = LightKind::Sun;
    glm::vec3 towardLight{0, 1, 0};  // unit length; for a lamp, against its axis
    float tanRadius = 0;             // sun: tangent of half its diameter
    glm::vec3 position{0};           // the rest are a lamp's
    float radius = 0;                // of a disc or a sphere
    glm::vec2 halfSize{0};           // of a rectangle
    float tanHalfCone = 1;
    float targetDistance = 1;

    // Only a light of a list has these.
    glm::vec3 intensity{0};  // of each channel, in candela, or lux for a sun
    float range = std::numeric_limits<float>::infinity();
    float clearance = 0;
    float tanInnerCone = 0;  // where a spot begins to fade

    // What it would give a point that faces it, for an intensity of 1, if nothing were in the way.
    // shaders/lights/light.glsl has the same rule.
    float falloffAt(glm::vec3 point) const;
    // A rectangle's width, its height and the way that it shines.
    glm::mat3 levelAxes() const;

    bool operator==(const Light&) const = default;
};

float luminanceOf(glm::vec3 color);

// Camera, light and animation in a scene's world space.
struct View {
    Camera camera;
    Light light;
    Moment moment;
    // A list takes the place of `light`. Visibility is then the fraction of the direct light that arrives, or
    // 1 where no light reaches.
    std::optional<std::vector<Light>> lights;
    float lightScale = 1;  // from their lux to the units of the lit picture

    bool operator==(const View&) const = default;
};

}  // namespace penumbra
