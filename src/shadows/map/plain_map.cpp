#include "shadows/map/plain_map.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <glm/gtc/type_ptr.hpp>

#include "bindings.h"
#include "settings/setting_text.h"

namespace penumbra {
namespace {

// Layers begin at these fractions of the highest caster's height, or of a lamp's distance to its target.
constexpr std::array<float, MAP_LAYERS> layerHeights{1, 0.5F, 0.25F, 0.1F};
constexpr std::array<float, MAP_LAYERS - 1> lampLayerDistances{0.35F, 0.6F, 0.85F};
// Each layer runs on through this fraction of the next, so that no light slips through the cut.
constexpr float plainLayerOverlap = 0.15F;

// The practical scheme of Zhang, Sun, Xu and Lun (2006): mostly logarithmic, and a little even.
std::vector<double> automaticSplits(int count, glm::vec3 eye, const Bounds& scene) {
    constexpr double evenFraction = 0.2;
    constexpr double nearestFraction = 0.005;
    const double farthest = scene.diagonal() + glm::distance(eye, glm::clamp(eye, scene.min, scene.max));
    std::vector<double> splits;
    for (int i = 1; i <= count; ++i) {
        const double along = static_cast<double>(i) / count;
        splits.push_back(farthest * std::lerp(std::pow(nearestFraction, 1 - along), along, evenFraction));
    }
    return splits;
}

struct SliceSphere {
    glm::vec3 centre;
    float radius;
};

// Its size does not change as the camera turns, so neither does a texel's.
SliceSphere sphereAround(const Camera& camera, float start, float end) {
    const float squaredSlope = glm::dot(camera.tanHalfFov, camera.tanHalfFov);
    const float along = std::min(0.5F * (start + end) * (1 + squaredSlope), end);
    return {camera.eye + along * camera.forward,
            std::sqrt((end - along) * (end - along) + squaredSlope * end * end)};
}

// Each keeps the rotation and the depth range of the cascade that holds the whole scene.
void placeCascades(const MapRecipe& recipe, const Bounds& scene, PenumbraInputs& inputs) {
    constexpr float kernelMargin = 1.05F;
    std::vector<double> splits = parseDistances(recipe.settings.splits);
    if (splits.empty()) {
        splits = automaticSplits(recipe.cascades(), recipe.view.camera.eye, scene);
    }
    std::ranges::copy(splits, std::begin(inputs.cascadeSplits));
    const auto side = static_cast<float>(inputs.cascadeSize);
    for (int i = 0; i < inputs.cascadeCount; ++i) {
        const float start = i > 0 ? (1 - inputs.cascadeBlend) * inputs.cascadeSplits[i - 1] : 0;
        const SliceSphere sphere = sphereAround(recipe.view.camera, start, inputs.cascadeSplits[i]);
        const float texel = 2 * kernelMargin * sphere.radius / (side - 2 * (MAP_BORDER_TEXELS + 1));
        glm::mat4 rows = glm::transpose(glm::make_mat4(inputs.cascades[i]));
        for (int axis = 0; axis < 2; ++axis) {
            const glm::vec3 direction = glm::normalize(glm::vec3(rows[axis]));
            const float centre =
                texel * (std::round(glm::dot(direction, sphere.centre) / texel) + recipe.jitter[axis]);
            rows[axis] = glm::vec4(direction, -centre) / (0.5F * side * texel);
        }
        std::copy_n(glm::value_ptr(glm::transpose(rows)), 16, inputs.cascades[i]);
    }
}

void placeLayers(const Bounds& scene, PenumbraInputs& inputs) {
    for (int layer = 1; layer < MAP_LAYERS; ++layer) {
        inputs.layerTops[layer] = std::lerp(scene.min.y, inputs.layerTops[0], layerHeights.at(layer));
        inputs.lamp.layerDistances[layer - 1] = lampLayerDistances.at(layer - 1) * inputs.lamp.targetDistance;
    }
}

void overlapLayers(glsl::Cascade& cascade) {
    const glm::vec4 starts = cascade.layerStarts;
    const glm::vec3 nextThickness(starts.z - starts.y, starts.w - starts.z, starts.w - starts.z);
    cascade.layerEnds += glm::vec4(plainLayerOverlap * nextThickness, 0);
}

// The planes that bound one layer of one cascade. Casters before the near plane still cast.
std::vector<glm::vec4> planesOfView(const PenumbraInputs& inputs, const glsl::ShadowConstants& constants,
                                    int cascade, int layer, bool layered) {
    const bool lamp = inputs.lamp.kind != PenumbraLampKind::None;
    glm::mat4 clipFromWorld = glm::make_mat4(inputs.cascades[lamp ? 0 : cascade]);
    if (lamp) {
        penumbraLampMatrix(inputs.lamp, cascade, true, false, glm::value_ptr(clipFromWorld));
    }
    const glm::mat4 rows = glm::transpose(clipFromWorld);
    std::vector planes{rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1], rows[3] - rows[1]};
    if (layered) {
        // A point's descent is the first of these over the second.
        const glsl::Frame& frame = constants.frame;
        const glm::vec4 descent = lamp ? rows[3] - glm::vec4(0, 0, 0, frame.lampUnit)
                                       : frame.descentPlane * matrixOf(frame.rigidFromWorld);
        const glm::vec4 divisor = lamp ? rows[3] / frame.lampUnit : rows[3];
        if (layer > 0) {
            planes.push_back(descent - constants.map.cascades[cascade].layerStarts[layer] * divisor);
        }
        if (layer + 1 < MAP_LAYERS) {
            planes.push_back(constants.map.cascades[cascade].layerEnds[layer] * divisor - descent);
        }
    }
    return planes;
}

}  // namespace

void updatePlainMap(const MapFrame& frame, const MapTargets& targets, bool redraw) {
    const MapRecipe& recipe = frame.recipe;
    const Bounds& scene = frame.geometry.bounds();
    PenumbraInputs inputs = frame.inputs();
    if (recipe.view.light.kind == LightKind::Sun) {
        placeCascades(recipe, scene, inputs);
    }
    placeLayers(scene, inputs);
    glsl::ShadowConstants constants = shadowConstants(inputs);
    std::ranges::for_each(constants.map.cascades, overlapLayers);
    glNamedBufferSubData(targets.constants.name(), 0, sizeof(constants), &constants);
    if (!redraw) {
        return;
    }
    GLuint triangles = 0;
    CasterPass(frame, targets.output)
        .draw(0, frame.geometry.casterBatches().size(), [&](std::size_t batch, int cascade, int layer) {
            const std::vector<glm::vec4> planes =
                planesOfView(inputs, constants, cascade, layer, recipe.needs.layered);
            triangles +=
                drawWholePatches(frame, batch, [&](const Bounds& box) { return !isOutside(box, planes); });
        });
    targets.triangles.set(triangles);
}

}  // namespace penumbra
