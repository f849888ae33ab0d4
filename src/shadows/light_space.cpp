#include "shadows/light_space.h"

#include <algorithm>
#include <cmath>
#include <limits>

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
    space.lightFromWorld = glm::transpose(axes);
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
    space.affineFromWorld =
        fromRows({1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, space.descentPlane) * space.lightFromWorld;
    return space;
}

LightSpace spotSpace(const Light& spot, const Bounds& scene) {
    const glm::mat3 axes = anyAxesAround(-spot.towardLight);
    const float unit = spot.targetDistance;
    const glm::vec4 x = distanceAlong(axes[0], spot.position);
    const glm::vec4 y = distanceAlong(axes[1], spot.position);
    const glm::vec4 w = distanceAlong(axes[2], spot.position) / unit;

    LightSpace space;
    space.lightFromWorld = fromRows(x, y, unit * (w - glm::vec4(0, 0, 0, 1)), w);
    space.affineFromWorld = fromRows(x, y, w, w);
    space.perspective = true;
    space.coneRadius = spot.tanHalfCone * unit;
    space.spread = spot.radius / unit;

    const Bounds rotated = boundsAlong(axes, scene, spot.position);
    const float nearest = std::max(0.99F * rotated.min.z, 0.02F * unit);
    const float farthest = std::max(1.01F * rotated.max.z, 2 * nearest);
    space.sceneNearZ = unit - unit * unit / nearest;
    space.sceneDepth = unit * unit / nearest - unit * unit / farthest;
    space.maxBlockerDistance = std::min(space.sceneDepth, 4 * unit);  // from a fifth of the way on
    return space;
}

}  // namespace

float lowestHeightOf(const Light& light) {
    if (light.kind == LightKind::Sun) {
        return std::copysign(std::numeric_limits<float>::max(), lowestRise(light) - 1e-3F);
    }
    return light.position.y - light.radius;
}

LightSpace makeLightSpace(const Light& light, const Bounds& sceneBounds) {
    return light.kind == LightKind::Sun ? sunSpace(light, sceneBounds) : spotSpace(light, sceneBounds);
}

Light pointOfLight(const Light& light, glm::vec2 onDisc) {
    const glm::vec3 across = anyAxesAround(-light.towardLight) * glm::vec3(onDisc, 0);
    Light point = light;
    point.towardLight = glm::normalize(light.towardLight + light.tanRadius * across);
    point.position += light.radius * across;
    // Wide enough to hold the whole lamp's cone, from a quarter of the way to its target.
    point.tanHalfCone += 4 * light.radius / light.targetDistance;
    point.tanRadius = 0;
    point.radius = 0;
    return point;
}

}  // namespace penumbra
