#pragma once

#include "render/gbuffer.h"
#include "shadows/lights/listed_shadows.h"

namespace penumbra {

// Adds up the lights of a list for one frame, each through its own mask, in linear units.
class DirectLight {
public:
    struct Inputs {
        const View& view;
        const GBuffer& gbuffer;
        glm::vec2 jitter{0};
        Show show = Show::Lit;
        const gl::Texture* givenMask = nullptr;  // stands for every light's own; it may be in colour
    };

    DirectLight(gl::Passes& passes, const Inputs& inputs);

    void add(const LightMask& mask);

    // The rest are for when all have been added.
    // The fraction of the light that arrives, or for Show::Penumbra the lights' mean penumbra.
    const gl::Texture& drawFraction();
    // For Show::Lit: what the surfaces reflect, and the glow of the lamps themselves.
    const gl::Texture& drawRadiance();
    // For Show::Transmittance.
    const gl::Texture& drawTransmittance();
    // For Show::Cascades.
    const gl::Texture& drawFalseColors();
    // For Show::Lights, red is their number.
    const gl::Texture& sums() const { return *output_.colors.front(); }

private:
    gl::Passes& passes_;
    Inputs inputs_;
    gl::Attachments output_;  // the sums, and then the radiance if it is shown
};

}  // namespace penumbra
