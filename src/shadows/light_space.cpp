#include "shadows/light_space.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace penumbra {
namespace {

// Thinner toward the far end, where the receivers are: there a given error in distance matters most.
constexpr glm::vec4 layerShares(0, 0.38F, 0.65F, 0.85F);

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

// The roll about the light that wastes the fewest texels on this scene.
glm::mat3 tightestAxes(glm::vec3 forward, const Bounds& scene) {
    glm::mat3 best{1};
    float leastArea = std::numeric_limits<float>::infinity();
    for (const glm::vec3 hint : {glm::vec3(1, 0, 0), glm::vec3(0, 0, 1), glm::cross(forward, {0, 1, 0})}) {
        if (glm::length(glm::cross(hint, forward)) < 0.1F) {
            continue;
        }
        const glm::mat3 axes = axesAround(forward, hint);
        const glm::vec3 extent = boundsAlong(axes, scene, scene.center()).extent() / scene.diagonal();
        // A clear win only, so that rounding never decides.
        if (extent.x * extent.y < 0.95F * leastArea) {
            leastArea = extent.x * extent.y;
            best = axes;
        }
    }
    return best;
}

glm::mat4 fromRows(glm::vec4 x, glm::vec4 y, glm::vec4 z, glm::vec4 w) {
    return glm::transpose(glm::mat4(x, y, z, w));
}

glm::vec4 distanceAlong(glm::vec3 axis, glm::vec3 origin) {
    return {axis, -glm::dot(axis, origin)};
}

LightSpace sunSpace(const Light& sun, const Bounds& scene) {
    const glm::mat3 axes = tightestAxes(-sun.towardLight, scene);
    const Bounds turned = boundsAlong(axes, scene, scene.center());
    const float margin = 0.002F * scene.diagonal();
    const glm::vec3 origin = scene.center() + axes[2] * (turned.min.z - margin);

    LightSpace space;
    space.lightFromWorld = fromRows(distanceAlong(axes[0], origin), distanceAlong(axes[1], origin),
                                    distanceAlong(axes[2], origin), {0, 0, 0, 1});
    space.depthRange = space.maxReach = turned.extent().z + 2 * margin;
    space.spread = sun.tanRadius;
    space.bounds = boundsAlong(axes, scene, origin);

    // Under a low sun the scene is deep, yet every ray soon leaves through its top.
    const float lowestRise =
        sun.towardLight.y - sun.tanRadius * std::hypot(sun.towardLight.x, sun.towardLight.z);
    const float height = scene.extent().y + margin;
    if (height < lowestRise * space.depthRange) {
        const glm::vec4 belowTop(0, -1, 0, scene.max.y + margin);
        space.reachPlane = belowTop * glm::inverse(space.lightFromWorld) / lowestRise;
        space.maxReach = height / lowestRise;
    }
    space.layerPlane = space.reachPlane;
    space.layerStarts = layerShares * space.maxReach;
    return space;
}

LightSpace spotSpace(const Light& spot, const Bounds& scene) {
    const glm::mat3 axes = anyAxesAround(-spot.towardLight);
    const Bounds turned = boundsAlong(axes, scene, spot.position);
    const float unit = spot.targetDistance;
    const float nearest = std::max(0.99F * turned.min.z, 0.02F * unit);
    const float farthest = std::max(1.01F * turned.max.z, 2 * nearest);
    const float depthAtInfinity = unit * unit / nearest;

    LightSpace space;
    const glm::vec4 w = distanceAlong(axes[2], spot.position) / unit;
    space.lightFromWorld =
        fromRows(distanceAlong(axes[0], spot.position), distanceAlong(axes[1], spot.position),
                 depthAtInfinity * w - glm::vec4(0, 0, 0, unit), w);
    space.perspective = true;
    space.depthRange = depthAtInfinity - unit * unit / farthest;
    space.spread = spot.radius / unit;

    // A blocker at the lamp would spread its penumbra over the whole map, so the search stops short of it.
    constexpr float reachPerDepthLeft = 4;  // blockers from a fifth of the way on
    space.reachPlane = reachPerDepthLeft * glm::vec4(0, 0, -1, depthAtInfinity);
    space.maxReach = std::min(space.depthRange, reachPerDepthLeft * unit);

    space.layerStarts = depthAtInfinity - unit * unit / (nearest + layerShares * (farthest - nearest));

    const float coneRadius = space.coneRadius = spot.tanHalfCone * unit;
    space.bounds = {{-coneRadius, -coneRadius, 0}, {coneRadius, coneRadius, space.depthRange}};
    if (turned.min.z > nearest) {
        Bounds seen;
        for (int i = 0; i < 8; ++i) {
            seen.add(glm::clamp(space.toLight(scene.corner(i)), space.bounds.min, space.bounds.max));
        }
        space.bounds = seen;
    }
    return space;
}

}  // namespace

glm::vec3 LightSpace::toLight(glm::vec3 world) const {
    const glm::vec4 light = lightFromWorld * glm::vec4(world, 1);
    return glm::vec3(light) / light.w;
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
