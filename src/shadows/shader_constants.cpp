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

ShadowConstants shaderConstants(const TechniqueSettings& bias, const MapRecipe& map, const LightSpace& space,
                                const Camera& previousCamera, const History& history) {
    const Camera& camera = map.view.camera;
    ShadowConstants constants{};
    constants.worldFromPixel = worldFromPixel(camera);
    constants.rigidFromWorld = space.rigidFromWorld;
    constants.lightInPixels =
        pixelFromWorld(camera) * (space.perspective ? glm::vec4(map.view.light.position, 1)
                                                    : glm::vec4(map.view.light.towardLight, 0));
    constants.rectShape = space.rectShape;
    constants.lampUnit = space.unit;
    constants.objectsMoved = history.objectsMoved ? 1 : 0;
    constants.previousPixelFromPixel = pixelFromWorld(previousCamera) * constants.worldFromPixel;
    constants.affineFromPixel = space.affineFromWorld() * constants.worldFromPixel;
    constants.descentPlane = space.descentPlane;
    constants.atlasSize = map.atlasSize();
    constants.cascadeCount = map.cascades();
    constants.screenSize = camera.size;
    constants.spread = space.spread;
    constants.sceneNearZ = space.sceneNearZ;
    constants.sceneDepth = space.sceneDepth;
    constants.depthStep = map.depthStep();
    constants.maxRadius = std::max(space.widestPenumbra(), 1e-6F * space.maxBlockerDistance);
    constants.coneRadius = space.coneRadius;
    constants.nearDistance = camera.nearDistance;
    constants.pixelAngle = 2 * camera.tanHalfFov.y / static_cast<float>(camera.size.y);
    constants.tileSize = static_cast<float>(map.tileSize());
    constants.cascadeBlend = static_cast<float>(map.settings.blend);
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
