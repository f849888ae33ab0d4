#include "shadows/map/fitted_map.h"

#include <algorithm>
#include <cstddef>

#include "map/builder.h"
#include "shadows/map/reserved_boxes.h"

namespace penumbra {
namespace {

bool differOnlyInPose(MapRecipe last, const MapRecipe& next) {
    last.view.moment = next.view.moment;
    return last == next;
}

// Another technique or setting starts afresh, so that it gives the picture that `render` would.
bool canKeepLayout(const MapRecipe& last, const MapRecipe& next) {
    return last.settings == next.settings && last.needs.layered == next.needs.layered &&
           last.choosesCascades() == next.choosesCascades() && last.view.light.kind == next.view.light.kind;
}

glsl::Frame fittedFrameConstants(const MapFrame& frame) {
    glsl::Frame constants = shadowConstants(frame.inputs()).frame;
    // The constants know a lamp's faces, but not its close-ups.
    constants.cascadeCount = frame.recipe.cascades();
    constants.mapTiles = frame.recipe.tileCounts();
    constants.mapSize = frame.recipe.atlasSize();
    // Under a low sun, height says little of a blocker's distance, so layers are cut along the light instead.
    constexpr float leastUsefulRise = 0.1F;
    const Light& light = frame.recipe.view.light;
    if (light.kind == LightKind::Sun && lowestRiseOf(light) <= leastUsefulRise) {
        constants.descentPlane = {0, 0, 1, 0};
    }
    return constants;
}

const gl::Texture& stillMapFor(const gl::Texture& map, gl::Passes& passes) {
    return passes.target("shadow map of still casters", map.size(), map.format(), 1, map.layers());
}

}  // namespace

bool FittedMap::update(const MapFrame& frame, const MapTargets& targets,
                       const std::optional<MapRecipe>& last) {
    const MapRecipe& recipe = frame.recipe;
    const glsl::Frame constants = fittedFrameConstants(frame);
    glNamedBufferSubData(targets.constants.name(), 0, sizeof(constants), &constants);
    MapBuilder builder(frame, constants, targets.constants);

    bool cleared = false;
    if (frame.redrawAll || last != recipe) {
        const bool keepsStill = !frame.redrawAll && frame.stillDepth != nullptr && last &&
                                differOnlyInPose(*last, recipe) && targets.map.isDepth() &&
                                recipe.settings.culling;
        std::vector<Bounds> moving = movingBoxes(frame.geometry.instances());
        cleared = !keepsStill || !areWithin(moving, reserved_);
        if (cleared) {
            reserved_ =
                keepsStill ? reserveBoxes(frame.geometry.instances(), recipe.view) : std::vector<Bounds>();
            if (!reserved_.empty()) {
                frame.passes.bind(STILL_DEPTH_UNIT, *frame.stillDepth);
            }
            builder.build(last && canKeepLayout(*last, recipe), reserved_);
            drawAll(frame, targets, builder);
        } else {
            redrawMoving(frame, targets, builder);
        }
        drawnMoving_ = std::move(moving);
    }
    keptBytes_ = reserved_.empty() ? 0 : stillMapFor(targets.map, frame.passes).bytes();
    return cleared;
}

void FittedMap::drawAll(const MapFrame& frame, const MapTargets& targets, MapBuilder& builder) const {
    const std::size_t batches = frame.geometry.casterBatches().size();
    CasterPass casters(frame, targets.output);
    if (!frame.recipe.settings.culling) {
        GLuint triangles = 0;
        casters.draw(0, batches, [&](std::size_t batch, int /*cascade*/, int /*layer*/) {
            triangles += drawWholePatches(frame, batch, [](const Bounds&) { return true; });
        });
        targets.triangles.set(triangles);
        return;
    }
    const auto drawListed = std::bind_front(&MapBuilder::drawListed, &builder);
    const std::size_t keptBatches = reserved_.empty() ? batches : builder.firstMovingBatch();
    casters.draw(OCCLUDER_BATCH, OPAQUE_BATCH, drawListed);
    builder.listTheRest();
    casters.draw(OPAQUE_BATCH, keptBatches, drawListed);
    if (!reserved_.empty()) {
        {
            const auto timed = frame.passes.scope("keep still map", gl::PassKind::Map);
            targets.map.copyTo(stillMapFor(targets.map, frame.passes));
        }
        casters.draw(keptBatches, batches, drawListed);
    }
    targets.triangles.copyFrom(builder, 0, batches);
}

void FittedMap::redrawMoving(const MapFrame& frame, const MapTargets& targets,
                             const MapBuilder& builder) const {
    CasterPass casters(frame, targets.output);
    const int boxes = builder.bindMovingBoxes(drawnMoving_);
    casters.restore(stillMapFor(targets.map, frame.passes), boxes);
    casters.draw(builder.firstMovingBatch(), frame.geometry.casterBatches().size(),
                 std::bind_front(&MapBuilder::drawListed, &builder));
    targets.triangles.copyFrom(builder, builder.firstMovingBatch(), frame.geometry.casterBatches().size());
}

}  // namespace penumbra
