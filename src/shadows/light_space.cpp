#include "shadows/light_space.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "bindings.h"

namespace penumbra {
namespace {

// Columns: right, up and the direction in which light travels. The hint must not be parallel to it.
glm::mat3 axesAround(glm::vec3 forward, glm::vec3 rightHint) {
    const glm::vec3 right = glm::normalize(rightHint - forward * glm::dot(rightHint, forward));
    return {right, glm::cross(right, forward), forward};
}

glm::mat3 anyAxesAround(glm::vec3 forward) {
    return axesAround(forward, std::abs(forward.x) < 0.7F ? glm::vec3(1, 0, 0) : glm::vec3(0, 0, 1));
}

Bounds boundsAlong(const glm::mat3& axes, const Bounds& box, glm::vec3 origin) {
    Bounds turned;
    for (int i = 0; i < 8; ++i) {
        turned.add((box.corner(i) - origin) * axes);
    }
    return turned;
}

// Under a high sun the map follows the world's axes. Under a low one it is level, since the ground is then a
// thin band. Turning it with the camera gains little, and would make its texels move.
glm::mat3 sunAxes(glm::vec3 forward) {
    constexpr float highSunSine = 0.6F;
    return axesAround(
        forward, std::abs(forward.y) > highSunSine ? glm::vec3(1, 0, 0) : glm::cross(forward, {0, 1, 0}));
}

// How steeply the ray to the lowest point of the disc rises, for each unit along the light.
float lowestRise(const Light& light) {
    return light.towardLight.y - light.tanRadius * std::hypot(light.towardLight.x, light.towardLight.z);
}

glm::mat4 fromRows(glm::vec4 x, glm::vec4 y, glm::vec4 z, glm::vec4 w) {
    return glm::transpose(glm::mat4(x, y, z, w));
}

glm::vec4 distanceAlong(glm::vec3 axis, glm::vec3 origin) {
    return {axis, -glm::dot(axis, origin)};
}

LightSpace sunSpace(const Light& sun, const Bounds& scene) {
    const glm::mat3 axes = sunAxes(-sun.towardLight);
    const float margin = 0.002F * scene.diagonal();
    const Bounds rotated = boundsAlong(axes, scene, glm::vec3(0));

    LightSpace space;
    space.rigidFromWorld = glm::transpose(axes);
    space.spread = sun.tanRadius;
    space.sceneNearZ = rotated.min.z - margin;
    space.sceneDepth = space.maxBlockerDistance = rotated.extent().z + 2 * margin;

    const float rise = lowestRise(sun);
    if (const float height = scene.extent().y + margin; height < rise * space.sceneDepth) {
        space.maxBlockerDistance = height / rise;
    }
    constexpr float leastUsefulRise = 0.1F;
    if (rise > leastUsefulRise) {
        space.descentPlane = glm::vec4(glm::vec3(0, -1 / rise, 0) * axes, 0);
    }
    return space;
}

// Faces serve receivers a little past their edges, so that a cell of pixels can straddle one.
constexpr float faceOverlap = 1.05F;

// For a rectangle, that of the disc whose points spread as widely.
float lampRadius(const Light& lamp) {
    return lamp.kind == LightKind::Rect ? glm::length(lamp.halfSize) * std::sqrt(2.0F / 3) : lamp.radius;
}

void addCubeFaces(const Light& lamp, LightSpace& space) {
    const float radius = lampRadius(lamp);
    space.faces = lamp.kind == LightKind::Rect ? CUBE_FACES - 1 : CUBE_FACES;
    // What is within a fiftieth of the unit is flattened, and a small lamp can have casters that near.
    space.unit = radius > 0 ? std::clamp(100 * radius, 0.02F * space.unit, space.unit) : space.unit;
    space.coneRadius = faceOverlap * space.unit;
    space.rectShape = lamp.kind == LightKind::Rect && radius > 0 ? lamp.halfSize / radius : glm::vec2(1);
    space.kernelStretch = std::numbers::sqrt3_v<float>;  // at a face's corner
}

LightSpace lampSpace(const Light& lamp, const Bounds& scene) {
    const glm::mat3 axes = lamp.kind == LightKind::Spot ? anyAxesAround(-lamp.towardLight) : lamp.levelAxes();
    LightSpace space{.perspective = true,
                     .unit = lamp.targetDistance,
                     .coneRadius = lamp.tanHalfCone * lamp.targetDistance};
    space.rigidFromWorld =
        fromRows(distanceAlong(axes[0], lamp.position), distanceAlong(axes[1], lamp.position),
                 distanceAlong(axes[2], lamp.position), {0, 0, 0, 1});
    Bounds rotated = boundsAlong(axes, scene, lamp.position);
    if (lamp.kind != LightKind::Spot) {
        addCubeFaces(lamp, space);
        rotated = {glm::vec3(0), glm::vec3(glm::length(glm::max(-rotated.min, rotated.max)))};
    }
    const float unit = space.unit;
    space.spread = lampRadius(lamp) / unit;

    const float nearest = std::max(0.99F * rotated.min.z, 0.02F * unit);
    const float farthest = std::max(1.01F * rotated.max.z, 2 * nearest);
    space.sceneNearZ = unit - unit * unit / nearest;
    space.sceneDepth = unit * unit / nearest - unit * unit / farthest;
    // From a fifth of the way to the target on.
    space.maxBlockerDistance = std::min(space.sceneDepth, 4 * unit * unit / lamp.targetDistance);
    return space;
}

}  // namespace

glm::mat4 LightSpace::affineFromWorld() const {
    return fromRows({1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, descentPlane) * rigidFromWorld;
}

float lowestHeightOf(const Light& light) {
    if (light.kind == LightKind::Sun) {
        return std::copysign(std::numeric_limits<float>::max(), lowestRise(light) - 1e-3F);
    }
    return light.position.y - light.radius - light.halfSize.y;
}

LightSpace makeLightSpace(const Light& light, const Bounds& sceneBounds) {
    return light.kind == LightKind::Sun ? sunSpace(light, sceneBounds) : lampSpace(light, sceneBounds);
}

Light pointOfLight(const Light& light, glm::vec2 inSquare) {
    const float angle = 2 * std::numbers::pi_v<float> * inSquare.y;
    const glm::vec2 around(std::cos(angle), std::sin(angle));
    Light point = light;
    if (light.kind == LightKind::Rect) {
        point.position += light.levelAxes() * glm::vec3(light.halfSize * (2.0F * inSquare - 1.0F), 0);
    } else if (light.kind == LightKind::Point) {
        const float height = 2 * inSquare.x - 1;
        point.position +=
            light.radius * (light.levelAxes() * glm::vec3(std::sqrt(1 - height * height) * around, height));
    } else {
        const glm::vec3 across =
            anyAxesAround(-light.towardLight) * glm::vec3(std::sqrt(inSquare.x) * around, 0);
        point.towardLight = glm::normalize(light.towardLight + light.tanRadius * across);
        point.position += light.radius * across;
        // Wide enough to hold the whole lamp's cone, from a quarter of the way to its target.
        point.tanHalfCone += 4 * light.radius / light.targetDistance;
    }
    point.tanRadius = 0;
    point.radius = 0;
    point.halfSize = {0, 0};
    return point;
}

}  // namespace penumbra
