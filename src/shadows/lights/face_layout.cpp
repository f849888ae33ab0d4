#include "shadows/lights/face_layout.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace penumbra {
namespace {

constexpr float noEnd = 1e30F;

// Where a face's receivers typically are, a texel is this many pixels wide,
constexpr float pixelsPerTexel = 1;
// and blurred by this fraction of the lamp's least width, since few penumbrae are narrower.
constexpr float texelOfLamp = 0.04F;

// A ceiling that runs through a lamp's very centre has no projection, so casters begin at this fraction of
// the distance to its target.
constexpr float nearestFraction = 1e-3F;
// Nothing is looked for nearer than this fraction of it.
constexpr float searchedFraction = 0.2F;
// Each layer is this many times as thick as the one below it, since an error in a blocker's distance matters
// in proportion to that distance.
constexpr float layerGrowth = 1.2F;
// Each layer runs on through this fraction of the next, so that no light slips through the cut.
constexpr float faceLayerOverlap = 0.3F;

bool isInView(const SurveyedLamp& lamp, const LampFace& face, DepthSpan span, const Camera& camera) {
    const glm::mat4 rows = glm::transpose(camera.clipFromWorld());
    const std::array planes{rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1], rows[3] - rows[1],
                            rows[3]};
    const glm::mat4 faceRows = glm::transpose(face.clipFromWorld);
    const glm::vec3 right = face.slope() * glm::normalize(glm::vec3(faceRows[0]));
    const glm::vec3 up = face.slope() * glm::normalize(glm::vec3(faceRows[1]));
    const auto hidesFace = [&](glm::vec4 plane) {
        const glm::vec3 normal(plane);
        const float inward = glm::dot(normal, face.axis()) + std::abs(glm::dot(normal, right)) +
                             std::abs(glm::dot(normal, up));
        const float most =
            std::min(inward * (inward > 0 ? span.farthest : span.nearest), lamp.reach * glm::length(normal));
        return glm::dot(plane, glm::vec4(lamp.light.position, 1)) + most < 0;
    };
    return !isOutside(face.bounds, planes) && std::ranges::none_of(planes, hidesFace);
}

}  // namespace

float wantedSide(const SurveyedLamp& lamp, const LampFace& face, const Camera& camera) {
    DepthSpan span = face.still;
    span.add(face.moving);
    if (span.empty() || !isInView(lamp, face, span, camera)) {
        return 0;
    }
    const Light& light = lamp.light;
    const float typical = std::clamp(light.targetDistance, span.nearest, span.farthest);
    const float fromEye =
        std::max(glm::distance(light.position + typical * face.axis(), camera.eye), 0.5F * typical);
    const float pixel = fromEye * 2 * camera.tanHalfFov.y / static_cast<float>(camera.size.y);
    const float leastWidth = 2 * std::max(light.radius, std::min(light.halfSize.x, light.halfSize.y));
    return std::max(
        2 * face.slope() * typical / std::hypot(pixelsPerTexel * pixel, texelOfLamp * leastWidth, 1e-15F),
        1.0F);
}

glsl::AtlasFace layOutFace(const SurveyedLamp& lamp, const LampFace& face, AtlasSlot slot,
                           glm::ivec2 atlasSize, bool layered) {
    const Light& light = lamp.light;
    const glm::vec2 halfSize = static_cast<float>(slot.size) / glm::vec2(atlasSize);
    glsl::AtlasFace laidOut{
        .clipFromWorld = face.clipFromWorld,
        .slot = {2.0F * glm::vec2(slot.corner) / glm::vec2(atlasSize) + halfSize - 1.0F, halfSize},
        // Rays end on a sphere's surface, so nothing within it casts.
        .clearance = {light.position,
                      std::max(light.clearance, light.kind == LightKind::Point ? light.radius : 0)},
        .layerStarts = {nearestFraction * light.targetDistance, noEnd, noEnd, noEnd},
        .layerEnds = glm::vec4(noEnd)};
    if (!layered) {
        return laidOut;
    }
    // Penumbrae grow evenly with 1 / distance, so the cuts are placed in that.
    const float farthest =
        std::max(face.still.empty() ? lamp.described.farDistance : face.still.farthest, light.targetDistance);
    const float nearest = std::clamp(face.still.empty() ? 0 : face.still.nearest,
                                     searchedFraction * light.targetDistance, 0.7F * farthest);
    const auto distanceOfCut = [&](float layer) {
        const float nearness =
            (std::pow(layerGrowth, MAP_LAYERS - layer) - 1) / (std::pow(layerGrowth, float{MAP_LAYERS}) - 1);
        return 1 / std::lerp(1 / farthest, 1 / nearest, nearness);
    };
    for (int layer = 1; layer < MAP_LAYERS; ++layer) {
        laidOut.layerStarts[layer] = distanceOfCut(static_cast<float>(layer));
        laidOut.layerEnds[layer - 1] = distanceOfCut(static_cast<float>(layer) + faceLayerOverlap);
    }
    return laidOut;
}

void describeDepths(const LampFace& face, const glsl::AtlasFace& laidOut, float lampUnit,
                    glsl::Cascade& cascade) {
    const auto inLightSpace = [lampUnit](float distance) {
        return distance < noEnd ? lampUnit - lampUnit * lampUnit / std::max(distance, 1e-6F * lampUnit)
                                : noEnd;
    };
    const float nearest = std::max(std::min(face.still.nearest, face.moving.nearest),
                                   laidOut.clearance.w / std::hypot(1.0F, face.slope(), face.slope()));
    for (int layer = 0; layer < MAP_LAYERS; ++layer) {
        cascade.layerStarts[layer] = inLightSpace(laidOut.layerStarts[layer]);
        cascade.layerEnds[layer] = inLightSpace(laidOut.layerEnds[layer]);
    }
    cascade.highestCaster = std::max(cascade.nearZ, inLightSpace(nearest));
    cascade.layerStarts[0] = std::min(cascade.highestCaster, cascade.layerStarts[1]);
}

}  // namespace penumbra
