#pragma once

#include "geometry/geometry.h"
#include "geometry/ray_tree.h"
#include "settings/view.h"
#include "shadows/history.h"

namespace penumbra {

// What a frame wants light to pass through.
struct LightThrough {
    RayTree* glass = nullptr;
    bool translucency = false;

    bool any() const { return glass != nullptr || translucency; }
};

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
    LightThrough through;
};

}  // namespace penumbra
