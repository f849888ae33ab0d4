#include "shadows/light_inputs.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numbers>

#include <glm/gtc/type_ptr.hpp>
#include <glm/trigonometric.hpp>

#include "shadows/sun_axes.h"

namespace penumbra {
namespace {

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

glm::vec4 distanceAlong(glm::vec3 axis, glm::vec3 origin) {
    return {axis, -glm::dot(axis, origin)};
}

void storeRows(glm::vec4 x, glm::vec4 y, glm::vec4 z, glm::vec4 w, float* matrix) {
    std::copy_n(glm::value_ptr(glm::transpose(glm::mat4(x, y, z, w))), 16, matrix);
}

void storeVector(glm::vec3 vector, float* out) {
    std::copy_n(glm::value_ptr(vector), 3, out);
}

float degreesAcross(float tanHalfAngle) {
    return static_cast<float>(glm::degrees(2 * std::atan(double{tanHalfAngle})));
}

// Together they are Camera::clipFromWorld().
void storeCamera(const Camera& camera, glm::vec2 jitter, float* view, float* projection) {
    const glm::vec2 shift = 2.0F * jitter / glm::vec2(camera.size);
    storeRows(distanceAlong(camera.right, camera.eye), distanceAlong(camera.up, camera.eye),
              distanceAlong(camera.forward, camera.eye), {0, 0, 0, 1}, view);
    storeRows({1 / camera.tanHalfFov.x, 0, -shift.x, 0}, {0, 1 / camera.tanHalfFov.y, -shift.y, 0},
              {0, 0, 0, camera.nearDistance}, {0, 0, 1, 0}, projection);
}

void describeSun(const Light& sun, std::optional<glm::vec3> right, const Bounds& scene,
                 PenumbraInputs& inputs) {
    const glm::mat3 axes = axesAround(-sun.towardLight, right.value_or(bestSunAxes(sun.towardLight)[0]));
    const float margin = 0.002F * scene.diagonal();
    const Bounds rotated = boundsAlong(axes, scene, glm::vec3(0));
    const float depth = rotated.extent().z + 2 * margin;
    for (float* matrix : inputs.cascades) {
        storeRows(distanceAlong(axes[0], scene.center()) / scene.diagonal(),
                  distanceAlong(axes[1], scene.center()) / scene.diagonal(),
                  glm::vec4(axes[2], margin - rotated.min.z) / depth, {0, 0, 0, 1}, matrix);
    }
    storeVector(sun.towardLight, inputs.towardLight);
    storeVector({0, 1, 0}, inputs.up);
    inputs.lightDiameterDegrees = degreesAcross(sun.tanRadius);
    inputs.layerTops[0] = scene.max.y + margin;

    const float height = scene.extent().y + margin;
    inputs.maxBlockerDistance = height < lowestRiseOf(sun) * depth ? height / lowestRiseOf(sun) : depth;
}

}  // namespace

PenumbraLamp describeLamp(const Light& light, const Bounds& scene) {
    const bool spot = light.kind == LightKind::Spot;
    const glm::mat3 axes = spot ? anyAxesAround(-light.towardLight) : light.levelAxes();
    const Bounds rotated = boundsAlong(axes, scene, light.position);
    PenumbraLamp lamp;
    lamp.kind = spot                             ? PenumbraLampKind::Spot
                : light.kind == LightKind::Point ? PenumbraLampKind::Sphere
                                                 : PenumbraLampKind::Rectangle;
    storeVector(light.position, lamp.position);
    storeVector(axes[2], lamp.forward);
    storeVector(axes[0], lamp.right);
    lamp.radius = light.radius;
    lamp.width = 2 * light.halfSize.x;
    lamp.height = 2 * light.halfSize.y;
    lamp.coneDegrees = degreesAcross(light.tanHalfCone);
    lamp.targetDistance = light.targetDistance;
    lamp.nearDistance = spot ? 0.99F * rotated.min.z : 0;
    lamp.farDistance = 1.01F * (spot ? rotated.max.z : glm::length(glm::max(-rotated.min, rotated.max)));
    return lamp;
}

PenumbraInputs describeView(const View& view, glm::vec2 cameraJitter, const Bounds& sceneBounds,
                            std::optional<glm::vec3> sunRight) {
    PenumbraInputs inputs{};
    storeCamera(view.camera, cameraJitter, inputs.view, inputs.projection);
    inputs.screenWidth = view.camera.size.x;
    inputs.screenHeight = view.camera.size.y;
    // As shaders/render/gbuffer.frag stores them.
    inputs.normalScale = 1023.0F / 511;
    inputs.normalOffset = -1;
    if (view.light.kind == LightKind::Sun) {
        describeSun(view.light, sunRight, sceneBounds, inputs);
    } else {
        inputs.lamp = describeLamp(view.light, sceneBounds);
    }
    return inputs;
}

void describeLastCamera(const Camera& camera, PenumbraHistory& history) {
    storeCamera(camera, glm::vec2(0), history.view, history.projection);
}

glsl::ShadowConstants shadowConstants(const PenumbraInputs& inputs) {
    return std::bit_cast<glsl::ShadowConstants>(penumbraConstants(inputs));
}

glm::mat4 matrixOf(const glsl::Rows& rows) {
    return glm::transpose(glm::mat4(rows.x, rows.y, rows.z, {0, 0, 0, 1}));
}

float lowestRiseOf(const Light& sun) {
    return sun.towardLight.y - sun.tanRadius * std::hypot(sun.towardLight.x, sun.towardLight.z);
}

float lowestHeightOf(const Light& light) {
    if (light.kind == LightKind::Sun) {
        return std::copysign(std::numeric_limits<float>::max(), lowestRiseOf(light) - 1e-3F);
    }
    return light.position.y - light.radius - light.halfSize.y;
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
