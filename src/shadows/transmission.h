#pragma once

#include <optional>

#include "shadows/pass_runner.h"
#include "shadows/shadow_inputs.h"

namespace penumbra {

// Adds to a technique's mask what it knows nothing of: the light behind translucent surfaces, and the tints
// of glass. It serves one kind of light, under one set of settings.
class Transmission {
public:
    // Of one light, or of one round of lamps. Their constants must be bound, and the map if there is one.
    struct Mask {
        PassRunner::Frame frame;
        const gl::Texture& visibility;
        const MapNeeds& map;
        const LampsOfRun* lamps = nullptr;
    };

    Transmission(const Settings& settings, gl::Programs& programs);

    // A pixel depends on the technique's mask this far from it.
    int marginPixels(const ShadowInputs& inputs) const;

    // The light that arrives: in RGB if it has been tinted, and otherwise in red. It binds trees of its own.
    const gl::Texture& draw(gl::Passes& passes, const ShadowInputs& inputs, const Mask& mask);

private:
    const gl::Texture& addBackLight(gl::Passes& passes, const ShadowInputs& inputs, const Mask& mask);

    Settings settings_;
    PassList tintPasses_;
    std::optional<PassList> host_;
};

}  // namespace penumbra
