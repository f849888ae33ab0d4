#pragma once

#include <optional>

#include "gl/passes.h"
#include "settings/view.h"
#include "shadows/refinement.h"
#include "shadows/shadow_map.h"
#include "shadows/shadow_passes.h"
#include "shadows/technique_list.h"

namespace penumbra {

struct ShadowInputs {
    const Settings& settings;
    const View& view;
    const Geometry& geometry;
    const gl::Texture& depth;
    const gl::Texture& faceNormals;
    const gl::Texture* stillDepth = nullptr;  // with this, the still casters' part of the map is kept
    bool redrawAll = false;
};

struct ShadowOutputs {
    const gl::Texture* visibility = nullptr;
    const gl::Texture* debugView = nullptr;  // for Show::Penumbra, ShadowMap and Cascades
};

// From the camera's depth to a visibility mask: the map, then the chosen technique.
class Shadows {
public:
    Shadows();

    ShadowOutputs draw(gl::Passes& passes, const ShadowInputs& inputs);

    // Since the last frame.
    bool onlyObjectsMoved(const View& view) const {
        return last_ && last_->view.camera == view.camera && last_->view.light == view.light &&
               last_->view.moment != view.moment;
    }

    const ShadowMap& map() const { return map_; }
    int refinedFrames() const { return refinedFrames_; }

private:
    struct LastFrame {
        TechniqueSettings technique;
        MapSettings map;
        View view;
        int shaderGeneration = 0;
    };

    History recall(const ShadowInputs& inputs, int shaderGeneration);
    ShadowPasses beginTechnique(gl::Passes& passes, const Technique& technique, const ShadowInputs& inputs,
                                const History& history, MapRecipe recipe);
    const gl::Texture& refine(gl::Passes& passes, const ShadowInputs& inputs, const History& history);

    ShadowMap map_;
    gl::Object constants_;
    gl::Texture screenRotations_;
    gl::Object worldRotations_;
    std::optional<LastFrame> last_;
    Camera previousCamera_;
    int phase_ = 0;
    int refinedFrames_ = 0;
};

}  // namespace penumbra
