#pragma once

#include "geometry/ray_tree.h"
#include "gl/passes.h"
#include "settings/view.h"
#include "shadows/history.h"
#include "shadows/map/shadow_map.h"
#include "shadows/pass_runner.h"
#include "shadows/sun_axes.h"

namespace penumbra {

struct ShadowInputs {
    const Settings& settings;
    const View& view;
    const FrameHistory& history;
    const Geometry& geometry;
    RayTree& rayTree;
    const gl::Texture& depth;
    const gl::Texture& faceNormals;
    const gl::Texture* stillDepth = nullptr;  // with this, the still casters' part of the map is kept
    bool redrawAll = false;
};

struct ShadowOutputs {
    const gl::Texture* visibility = nullptr;
    const gl::Texture* debugView = nullptr;  // for Show::Penumbra, ShadowMap and Cascades
    std::size_t treeBytes = 0;
};

// From the camera's depth to a visibility mask: the map and the ray tree if a technique needs them, and then
// its passes.
class Shadows {
public:
    ShadowOutputs draw(gl::Passes& passes, const ShadowInputs& inputs);

    const ShadowMap& map() const { return map_; }
    int refinedFrames() const { return refinedFrames_; }

private:
    PenumbraHistory recall(const ShadowInputs& inputs);
    void drawMap(gl::Passes& passes, const ShadowInputs& inputs, const MapRecipe& recipe,
                 const PenumbraHistory& history);
    const gl::Texture& refine(gl::Passes& passes, const ShadowInputs& inputs, const gl::Texture& liveMask);

    ShadowMap map_;
    PassList list_;  // of the last frame's settings
    SunAxes sunAxes_;
    int phase_ = 0;
    int refinedFrames_ = 0;
};

}  // namespace penumbra
