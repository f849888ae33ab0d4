#pragma once

#include <optional>

#include "gl/stream_buffer.h"
#include "shadows/map/shadow_map.h"
#include "shadows/sun_axes.h"
#include "shadows/transmission.h"

namespace penumbra {

struct ShadowOutputs {
    const gl::Texture* visibility = nullptr;
    const gl::Texture* arriving = nullptr;   // see Transmission::draw()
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
    const gl::Texture& transmit(gl::Passes& passes, const ShadowInputs& inputs,
                                const Transmission::Mask& mask);

    ShadowMap map_;
    PassList list_;  // of the last frame's settings
    SunAxes sunAxes_;
    std::optional<Transmission> transmission_;
    gl::StreamBuffer constantsOfWholeLight_{"constants of the whole light"};
    int phase_ = 0;
    int refinedFrames_ = 0;
};

}  // namespace penumbra
