#pragma once

#include <memory>
#include <vector>

#include "gl/passes.h"
#include "render/wall_grid.h"
#include "settings/view.h"

namespace penumbra {

// Sky light and bounced light, in a grid of probes. Their rays are traced when they are first needed, and
// they are lit again whenever the light changes.
class AmbientLight {
public:
    explicit AmbientLight(const Scene& scene);
    AmbientLight(AmbientLight&&) noexcept;
    AmbientLight& operator=(AmbientLight&&) noexcept;
    ~AmbientLight();

    // Both are for shaders/render/ambient/probes.glsl.
    const gl::Texture& probes(gl::Passes& passes, const Light& light);
    std::vector<gl::Uniform> gridUniforms() const;

    glm::vec3 meanAlbedo() const { return grid_.meanAlbedo; }

private:
    struct Textures;

    void relight(gl::Passes& passes, const Light& light) const;

    WallGrid grid_;
    std::unique_ptr<Textures> textures_;
    Light litBy_;
    int shaderGeneration_ = -1;
};

}  // namespace penumbra
