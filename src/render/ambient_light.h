#pragma once

#include <vector>

#include "gl/passes.h"
#include "render/traced_ambient.h"
#include "settings/view.h"

namespace penumbra {

// Sky light and bounced light, in a grid of probes. Their rays are traced once, and they are lit again
// whenever the light changes.
class AmbientLight {
public:
    explicit AmbientLight(TracedAmbient traced)
        : grid_(std::move(traced.grid)), textures_(grid_, std::move(traced.rays)) {}

    // Both are for shaders/render/ambient/probes.glsl. Any list of lights must be bound.
    const gl::Texture& probes(gl::Passes& passes, const View& view);
    std::vector<gl::Uniform> gridUniforms() const;

    const WallGrid& grid() const { return grid_; }

private:
    struct Textures {
        Textures(const WallGrid& grid, ProbeRays traced);

        gl::Texture links;
        gl::Texture patches;
        gl::Texture rays;
        gl::Texture surroundings;
        gl::Texture direct;
        gl::Texture bounced;
        gl::Texture probes;
        gl::Texture halfBlurred;
    };

    void relight(gl::Passes& passes, const View& view) const;

    WallGrid grid_;
    Textures textures_;
    View litBy_;
    int shaderGeneration_ = -1;
};

}  // namespace penumbra
