#include "shadows/shader_constants.h"

namespace penumbra {
namespace {

// Takes (x d, y d, d, 1), for the pixel position (x, y) and the view distance d.
glm::mat4 worldFromPixel(const Camera& camera) {
    const glm::vec2 perPixel = 2.0F * camera.tanHalfFov / glm::vec2(camera.size);
    return {glm::vec4(camera.right * perPixel.x, 0), glm::vec4(camera.up * perPixel.y, 0),
            glm::vec4(camera.rayThrough({0, 0}), 0), glm::vec4(camera.eye, 1)};
}

glm::mat4 pixelFromWorld(const Camera& camera) {
    return glm::inverse(glm::dmat4(worldFromPixel(camera)));
}

}  // namespace

ShadowConstants shaderConstants(const Settings& settings, const Camera& camera, const Camera& previousCamera,
                                const ShadowMap& map, const History& history) {
    const MapLayout& layout = map.layout();
    const LightSpace& space = layout.space;

    ShadowConstants constants{};
    constants.worldFromPixel = worldFromPixel(camera);
    constants.lightFromPixel = space.lightFromWorld * constants.worldFromPixel;
    constants.pixelFromLight = glm::inverse(glm::dmat4(constants.lightFromPixel));
    constants.lightPlaneFromWorld = glm::transpose(glm::inverse(glm::dmat4(space.lightFromWorld)));
    constants.previousPixelFromPixel = pixelFromWorld(previousCamera) * constants.worldFromPixel;
    constants.blockerDistancePlane = space.reachPlane;
    constants.layerPlane = space.layerPlane;
    constants.layerStarts = space.layerStarts;

    for (int slot = 0; slot < 4; ++slot) {
        const std::size_t i = std::min<std::size_t>(slot, layout.cascades.size() - 1);
        const Cascade& cascade = layout.cascades[i];
        const glm::vec2 halfSize = 0.5F * cascade.size - float{MAP_BORDER_TEXELS} * layout.texelSize(i);
        constants.cascadeCenterX[slot] = cascade.center.x;
        constants.cascadeCenterY[slot] = cascade.center.y;
        constants.cascadeHalfWidth[slot] = halfSize.x;
        constants.cascadeHalfHeight[slot] = halfSize.y;
    }

    constants.atlasSize = layout.atlasSize();
    constants.screenSize = camera.size;
    constants.spread = space.spread;
    constants.depthRange = space.depthRange;
    constants.depthStep = map.depthStep();
    constants.maxRadius = std::max(space.widestPenumbra(), 1e-6F * space.maxReach);
    constants.coneRadius = space.coneRadius;
    constants.nearDistance = camera.nearDistance;
    constants.pixelAngle = 2 * camera.tanHalfFov.y / static_cast<float>(camera.size.y);
    constants.tileSize = static_cast<float>(layout.tileSize);
    const TechniqueSettings& bias = settings.technique;
    constants.cascadeBlend = static_cast<float>(settings.map.blend);
    constants.biasConstant = static_cast<float>(bias.biasConstant);
    constants.biasSlope = static_cast<float>(bias.biasSlope);
    constants.biasSlopeCap = static_cast<float>(bias.biasSlopeCap);
    constants.biasNormal = static_cast<float>(bias.biasNormal);
    constants.biasCone = static_cast<float>(bias.biasCone);
    constants.phase = history.phase;
    constants.historyValid = history.valid ? 1 : 0;
    constants.viewIsStill = history.still ? 1 : 0;
    return constants;
}

}  // namespace penumbra
